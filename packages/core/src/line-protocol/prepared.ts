/** Text that many lines share, such as `,host=`, cut into words so that it is copied four bytes at a time. */
export class Prepared {
  readonly length: number
  readonly words: Int32Array

  constructor(text: string) {
    const bytes = Buffer.from(`${text}\0\0\0`)
    this.length = bytes.length - 3
    this.words = Int32Array.from({ length: Math.ceil(this.length / 4) }, (_, index) =>
      bytes.readInt32LE(index * 4),
    )
  }
}
