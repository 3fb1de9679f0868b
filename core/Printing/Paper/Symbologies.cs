namespace VirtualPrinter.Printing;

/// <summary>What holds for a kind of symbol in any printer language.</summary>
internal static class Symbologies
{
    public static bool TakesLength(this Symbology type, int length) =>
        type switch
        {
            Symbology.UpcA => length is 11 or 12,
            Symbology.UpcE => length is 6 or 7 or 8 or 11 or 12,
            Symbology.Ean13 => length is 12 or 13,
            Symbology.Ean8 => length is 7 or 8,
            Symbology.DataBar or Symbology.DataBarTruncated or Symbology.DataBarLimited => length == 13,
            Symbology.Code39 or Symbology.Code93 or Symbology.Code128Auto => length >= 1,
            Symbology.Itf => length >= 2 && length % 2 == 0,
            _ => length >= 2,
        };

    /// <summary>Whether a barcode's data may hold the character somewhere.</summary>
    public static bool TakesCharacter(this Symbology type, char character) =>
        type switch
        {
            Symbology.Code39 => char.IsAsciiDigit(character) || char.IsAsciiLetterUpper(character) || " $%*+-./".Contains(character),
            Symbology.Codabar => char.IsAsciiDigit(character) || "ABCDabcd$+-./:".Contains(character),
            Symbology.Code93 or Symbology.Code128 or Symbology.Gs1128 => char.IsAscii(character),
            Symbology.DataBarExpanded => char.IsAsciiLetterOrDigit(character) || " !\"%&'()*+,-./:;<=>?_{".Contains(character),
            Symbology.Code128Auto => true,
            _ => char.IsAsciiDigit(character),
        };

    public static string Name(this Symbology type) =>
        type switch
        {
            Symbology.UpcA => "UPC-A",
            Symbology.UpcE => "UPC-E",
            Symbology.Ean13 => "EAN-13",
            Symbology.Ean8 => "EAN-8",
            Symbology.Code39 => "Code 39",
            Symbology.Itf => "ITF",
            Symbology.Code93 => "Code 93",
            Symbology.Code128 or Symbology.Code128Auto => "Code 128",
            Symbology.Gs1128 => "GS1-128",
            Symbology.DataBarTruncated => "DataBar Truncated",
            Symbology.DataBarLimited => "DataBar Limited",
            Symbology.DataBarExpanded => "DataBar Expanded",
            Symbology.DataBarStacked => "DataBar Stacked",
            Symbology.Pdf417 => "PDF417",
            Symbology.Qr => "QR",
            Symbology.DataMatrix => "Data Matrix",
            _ => type.ToString(),
        };
}
