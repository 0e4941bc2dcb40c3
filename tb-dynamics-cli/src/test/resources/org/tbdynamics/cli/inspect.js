// Measures the page in each frame, and replaces this page with a line for each fault.

function overlap(a, b) {
  // A text's box is taller than its letters.
  return Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
}

function crosses(path, box) {
  const toScreen = path.getScreenCTM();
  for (let along = 0; along < path.getTotalLength(); along += 5) {
    const {x, y} = path.getPointAtLength(along).matrixTransform(toScreen);
    if (x > box.left && x < box.right && y > box.top + 3 && y < box.bottom - 3) return true;
  }
  return false;
}

function inspectPicture(svg, fault) {
  const edge = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll('text')].map(text => ({text, box: text.getBoundingClientRect()}));
  const arrows = svg.matches('.diagram') ? [...svg.querySelectorAll('g > path')] : [];
  labels.forEach(({text, box}, i) => {
    const name = `'${text.textContent}'`;
    if (box.left < edge.left - 1 || box.right > edge.right + 1 || box.top < edge.top - 1 || box.bottom > edge.bottom + 1) {
      fault(`${name} is cut off`);
    }
    if (Math.min(box.height, 2 * box.width + 9) < 9) fault(`${name} is too small`);
    labels.slice(i + 1).filter(other => overlap(box, other.box))
      .forEach(other => fault(`${name} overlaps '${other.text.textContent}'`));
    if (arrows.some(arrow => overlap(box, arrow.getBoundingClientRect()) && crosses(arrow, box))) {
      fault(`an arrow crosses ${name}`);
    }
  });
}

function inspect(frame, fault) {
  const page = frame.contentDocument;
  page.querySelectorAll('details').forEach(details => details.open = true);
  page.querySelectorAll('svg').forEach(svg => inspectPicture(svg, fault));
  if (page.querySelectorAll('svg.plot').length < 5) fault('plots are missing');
  for (const fraction of page.querySelectorAll('mfrac')) {
    const [above, below] = [...fraction.children].map(part => part.getBoundingClientRect());
    if (above.bottom > below.top) fault(`'${fraction.textContent}' is not set as a fraction`);
  }
  for (const box of page.querySelectorAll('.right, .scroll')) {
    const start = box.textContent.trim().replace(/\s+/g, ' ').slice(0, 40);
    if (box.scrollWidth > box.clientWidth + 2) fault(`'${start}' needs scrolling`);
  }
  page.querySelectorAll('nav a').forEach(link => page.querySelector(link.hash) || fault(`${link.hash} is missing`));
  if (frame.contentWindow.performance.getEntriesByType('resource').length > 0) fault('it loads another file');
  frame.width = 400;
  if (page.documentElement.scrollWidth > 400) fault('it is too wide for a phone');
}

addEventListener('load', () => {
  const lines = [];
  for (const frame of document.querySelectorAll('iframe')) {
    inspect(frame, fault => lines.push(`${frame.name}: ${fault}`));
    lines.push(`${frame.name}: inspected`);
  }
  document.body.textContent = `\n${lines.join('\n')}\n`;
});
