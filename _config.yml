title: Protecting Networks Against Shocks
author: the book's contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", docs, notebooks, tests, data, binder, dist, slides, node_modules]

execute:
  execute_notebooks: inline  # Lets the eval role put computed numbers into the prose.
  eval_regex: ".*"
  raise_on_error: true
  show_tb: true
  stderr_output: error
  timeout: 300

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  favicon: booktools/site/static/favicon.svg

latex:
  use_jupyterbook_latex: false  # The PDF is printed by Chromium.

repository:
  url: ""  # Found at build time; see docs/publishing.md.

sphinx:
  extra_extensions: [sphinx_proof, sphinx_exercise, sphinx.ext.autodoc, sphinx.ext.napoleon]
  local_extensions:
    booktools.site: .
    booktools.site.quiet: .
    booktools.site.chevrons: .
    booktools.notebooks.launch: .
    booktools.course: .
    booktools.runtime: .
    booktools.exercises: .
    booktools.slides: .
    booktools.site.licences: .
    booktools.site.search: .
    booktools.site.published: .
  recursive_update: true
  config:
    language: en
    exercise_style: solution_follow_exercise
    html_context: {default_mode: auto}
    html_show_search_summary: false  # Sphinx's search, the fallback, would fetch every page it lists.
    myst_heading_anchors: 3
    nb_render_markdown_format: myst  # Lets book.equation give its output a label.
    nb_mime_priority_overrides: [[html, text/html, 5]]
    nb_ipywidgets_js: {}
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    notfound_template: not-found.html
    ogp_enable_meta_description: false  # booktools/site/published/previews.py writes a cleaner one.
    ogp_custom_meta_tags: ['<meta name="twitter:card" content="summary_large_image" />']
    html_theme_options:
      footer_content_items: [edition.html]
      navbar_persistent: []  # Otherwise the phone's contents button is dead and search is doubled.
      use_fullscreen_button: false
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
