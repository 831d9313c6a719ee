// Images inside an SVG. Node has no canvas, so they are painted in an array and encoded as PNG here.

export const PRINT_DOTS_PER_INCH = 300;
/** Printed pixels to a CSS pixel. */
export const PRINT_SCALE = PRINT_DOTS_PER_INCH / 96;

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
const [BIT_DEPTH, INDEXED_COLOR] = [8, 3];

/** Each pixel is a position in a palette of up to 256 colours. Row 0 is at the bottom. */
export class Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;

  constructor(cssWidth: number, cssHeight: number) {
    this.width = Math.round(cssWidth * PRINT_SCALE);
    this.height = Math.round(cssHeight * PRINT_SCALE);
    this.pixels = new Uint8Array(this.width * this.height);
  }

  /** The palette lists red, green, blue and opacity, each from 0 to 255. */
  async toDataUrl(palette: readonly (readonly number[])[]): Promise<string> {
    const { width, height, pixels } = this;
    // Each scan line starts with its filter type, 0.
    const lines = new Uint8Array((width + 1) * height);
    for (let row = 0; row < height; row++) {
      lines.set(pixels.subarray(row * width, (row + 1) * width), (height - 1 - row) * (width + 1) + 1);
    }
    const deflated = new Blob([lines]).stream().pipeThrough(new CompressionStream("deflate"));
    const colors = palette.flatMap((color) => color.slice(0, 3));
    const opacities = palette.map((color) => color[3]);
    const parts = [
      SIGNATURE,
      pngChunk("IHDR", [...bigEndian(width), ...bigEndian(height), BIT_DEPTH, INDEXED_COLOR, 0, 0, 0]),
      pngChunk("PLTE", colors),
      pngChunk("tRNS", opacities),
      pngChunk("IDAT", new Uint8Array(await new Response(deflated).arrayBuffer())),
      pngChunk("IEND", []),
    ];
    return `data:image/png;base64,${btoa(parts.map(binaryString).join(""))}`;
  }
}

function binaryString(bytes: Uint8Array): string {
  const stride = 8192;
  let text = "";
  for (let i = 0; i < bytes.length; i += stride) text += String.fromCharCode(...bytes.subarray(i, i + stride));
  return text;
}

export const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

export function pngChunk(type: string, data: ArrayLike<number>): Uint8Array {
  const chunk = new Uint8Array(data.length + 12);
  chunk.set(bigEndian(data.length));
  chunk.set(new TextEncoder().encode(type), 4);
  chunk.set(data, 8);
  chunk.set(bigEndian(crc32(chunk.subarray(4, -4))), data.length + 8);
  return chunk;
}

function crc32(bytes: Uint8Array): number {
  let remainder = ~0;
  for (const byte of bytes) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  }
  return ~remainder;
}
