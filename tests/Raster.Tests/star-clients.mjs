// Prints one receipt's jobs as JSON, in base64 by profile, as the client that is named on the command line makes them.
import { Buffer } from "node:buffer";
import process from "node:process";

async function receiptline(document, encoding, [escPos, line, starPrnt]) {
  const { transform } = (await import("receiptline")).default;
  const job = (command) => Buffer.from(transform(document, { cpl: 48, encoding, command, spacing: true }), "binary");
  return { "generic-80": job(escPos), tsp650: job(line), "mc-print3": job(starPrnt) };
}

const bistro = `^^BISTRO ^^^NORD
{border:line; width:*,8}
Żurek | 9.00
_Борщ_ | "12.50"
{border:space; width:24,12; align:right}
\`TOTAL\` | ^€21.50
{width:*; align:center}
{code:Z-77%/a; option:code128,2,48,hri}
{code:1234567; option:ean,3,48,nohri}
{code:AB 12; option:code39,2,48,hri}`;

const ramen = `ﾗｰﾒﾝ | \\\\980
^^^合計 | 980円
{code:490123456789; option:jan,2,48,hri}`;

const clients = {
  receiptline: () => receiptline(bistro, "multilingual", ["escpos", "starlinesbcs", "starsbcs"]),
  "receiptline-kanji": () => receiptline(ramen, "shiftjis", ["escpos", "starlinembcs", "starmbcs"]),

  async encoder() {
    const Encoder = (await import("@point-of-sale/receipt-printer-encoder")).default;
    const columns = [
      { width: 36, align: "left" },
      { width: 12, align: "right" },
    ];
    const job = (language) =>
      new Encoder({ language, columns: 48 })
        .initialize()
        .codepage("auto")
        .size(3, 2)
        .line("DELI")
        .size(1, 1)
        .table(columns, [
          ["Smørrebrød", "£4.20"],
          ["Борщ", "3.10"],
        ])
        .invert(true)
        .line("TAKE AWAY")
        .invert(false)
        .align("center")
        .barcode("AB-12", "code39", { height: 50 })
        .barcode("9638507", "ean8", { height: 50 })
        .qrcode("table 9", { size: 5 })
        .pdf417("ticket 0042", { width: 2, columns: 3 })
        .cut()
        .encode();
    return { "generic-80": job("esc-pos"), tsp650: job("star-line"), "mc-print3": job("star-prnt") };
  },

  async thermal() {
    const { ThermalPrinter } = (await import("node-thermal-printer")).default;
    const job = (type) => {
      const printer = new ThermalPrinter({ type, width: 48, characterSet: "PC858_EURO" });
      printer.alignRight();
      printer.setTextQuadArea();
      printer.println("MARKT");
      printer.setTextNormal();
      printer.alignLeft();
      printer.leftRight("Gemüse", "12.00");
      printer.setCharacterSet("PC866_CYRILLIC2");
      printer.bold(true);
      printer.println("Борщ");
      printer.bold(false);
      printer.pdf417("ticket 0042");
      printer.cut();
      return printer.getBuffer();
    };
    return { "generic-80": job("epson"), tsp650: job("star") };
  },

  async graphics() {
    const Encoder = (await import("@point-of-sale/star-graphics-printer-encoder")).default;
    const data = Uint8Array.from({ length: 72 * 30 }, (_, at) => (at % 72 < 60 ? at * 37 : 0));
    const image = { type: "image", width: 576, height: 30, data };
    const items = [
      image,
      { type: "feed", height: 25 },
      { type: "cut", value: "full" },
      image,
      { type: "cut", value: "partial" },
      { type: "pulse", device: 1, on: 100, off: 100 },
    ];
    return { picture: data, tsp100: new Encoder().encode(items) };
  },
};

const jobs = Object.entries(await clients[process.argv[2]]());
process.stdout.write(JSON.stringify(Object.fromEntries(jobs.map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]))));
