// Reads the map of a field on the ramp's grid.

export const mapOf = (code) => code.view.getByRole('application', { name: /^Map of/ });

/** Where a position is on the first view, which holds 21 by 11 degrees and a margin. */
export async function pixelOf(code, latitude, longitude) {
  const { width, height } = await mapOf(code).boundingBox();
  const perDegree = Math.min(width / 21, height / 11) / 1.04;
  return { x: width / 2 + (longitude - 10) * perDegree, y: height / 2 - (latitude - 45) * perDegree };
}

export async function colourAt(code, latitude, longitude) {
  return mapOf(code).evaluate(
    (canvas, { x, y }) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data],
    await pixelOf(code, latitude, longitude),
  );
}

/** The texts that the page writes on its canvases because of an action, with their anchors and widths. */
export async function textsDrawn(code, action) {
  await mapOf(code).evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const fillText = (window.plainFillText ??= prototype.fillText);
    window.textsDrawn = [];
    prototype.fillText = function (text, x, y, ...rest) {
      const at = this.getTransform().transformPoint({ x, y });
      window.textsDrawn.push({ text, x: at.x, y: at.y, width: this.measureText(text).width });
      fillText.call(this, text, x, y, ...rest);
    };
  });
  await action();
  await code.settled();
  return mapOf(code).evaluate(() => window.textsDrawn);
}
