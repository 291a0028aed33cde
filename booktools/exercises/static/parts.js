// What both of our scripts use. Whatever the student's code made goes into the page as text.
/* exported element, load */

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const loads = new Map();

// Runs one of the site's scripts, once, and gives the data that it left. A failure can be tried again.
function load(address) {
  if (!loads.has(address)) {
    const script = element("script");
    script.src = document.documentElement.dataset.content_root + address;
    const loading = new Promise((resolve, reject) => {
      script.onload = () => resolve(script.data);
      script.onerror = () => {
        loads.delete(address);
        reject(new Error("A file of the book did not arrive. Look at your connection, and try again."));
      };
    });
    loads.set(address, loading);
    document.head.append(script);
  }
  return loads.get(address);
}
