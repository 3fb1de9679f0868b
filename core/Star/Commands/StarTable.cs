using static VirtualPrinter.Printing.ControlCodes;
using static VirtualPrinter.Printing.Effect;
using static VirtualPrinter.Star.Family;
using static VirtualPrinter.Star.StarLengths;

namespace VirtualPrinter.Star;

/// <summary>
/// Every command that is known: its name, which spells its prefix, its length, and its handler. No bytes mean one thing in
/// Line Mode and another in StarPRNT, so one table holds both.
/// </summary>
internal static class StarTable
{
    public static readonly StarCommand Text = Run("text", Print, "Text", null);
    public static readonly StarCommand Padding = Run("NUL", None, "Padding, ignored", null);
    public static readonly StarCommand Oversize = Run("oversize", Print, "Data of a command that is too large to hold", null) with
    {
        IsOversize = true,
    };
    public static readonly StarCommand Undefined = new("unknown", [], _ => 1, None, "Undefined control code, ignored", null, Data);

    /// <summary>What a prefix means when no row matches the byte after it.</summary>
    public static readonly StarCommand[] Fallbacks =
    [
        Unknown("ESC", _ => 2),
        .. ((string[])["ESC GS", "ESC RS", "ESC FS", "ESC ACK", "ESC *"]).Select(name => Unknown(name, _ => 3)),
        .. ((string[])["ESC * r", "ESC GS P", "ESC GS x", "ESC GS y"]).Select(name => Unknown(name, _ => 4)),
        Unknown("ESC GS (", Counted(6)),
    ];

    public static readonly StarCommand[] Rows =
    [
        // Status
        Row("ENQ", 1, Query, "Send status at once", StatusCommands.Enquire, Line),
        Row("EOT", 1, Query, "Send paper status at once", StatusCommands.PaperStatus, Line),
        Row("ESC ACK SOH", 3, Query, "Send a status frame at once", StatusCommands.Frame, Common),
        Row("ETB", 1, Query, "Count, once all before is printed", StatusCommands.EndOfBlock, Common),
        Row("ESC RS a", 4, Handshake, "Automatic status", StatusCommands.AutomaticStatus, Common),
        Row("ESC RS E", 4, Handshake, "Clear the ETB counter", StatusCommands.ClearCounter, Common),
        Row("ESC GS ETX", 6, Query, "Print-end counter and documents", StatusCommands.Document, Common),
        Row("ESC # * LF NUL", 5, Query, "Send the model and version", StatusCommands.Model, Common),
        Row("ESC GS y I", 4, Query, "Send the size of the QR code", StatusCommands.SymbolSize),
        Row("ESC GS x I", 4, Query, "Send the size of the PDF417 symbol", StatusCommands.SymbolSize),
        // Resets
        Row("ESC @", 2, Handshake, "Initialise", null, Common),
        Row("CAN", 1, Handshake, "Drop unprinted data and initialise", null, Common),
        Row("ESC ACK CAN", 3, Handshake, "Reset at once", null, Common),
        Row("ESC ? LF NUL", 4, Print, "Reset and print the self-test", null, Common),
        // Feeds and positions
        Row("LF", 1, Feed, "Print and feed a line", null),
        Row("CR", 1, None, "Carriage return, ignored", null, Data),
        Row("FF", 1, Feed, "Print and feed to the next page", null),
        Row("VT", 1, Feed, "Print and feed to the next vertical tab stop", null, Line),
        Row("HT", 1, Setting, "Go to the next tab stop", null),
        Row("ESC D", UpTo(Nul, 2), Setting, "Tab stops", null),
        Row("ESC B", UpTo(Nul, 2), Setting, "Vertical tab stops", null),
        Row("ESC C", PageLength, Setting, "Page length", null),
        Row("ESC 0", 2, Setting, "Line spacing 24 dots", null),
        Row("ESC z", 3, Setting, "Line spacing", null),
        Row("ESC a", 3, Feed, "Print and feed lines", null),
        Row("ESC J", 3, Feed, "Print and feed by quarter millimetres", null),
        Row("ESC I", 3, Feed, "Print and feed by dots", null),
        Row("ESC GS a", 4, Setting, "Alignment", null),
        Row("ESC l", 3, Setting, "Left margin", null),
        Row("ESC Q", 3, Setting, "Right margin", null),
        Row("ESC GS A", 5, Setting, "Absolute position", null),
        Row("ESC GS R", 5, Setting, "Relative position", null),
        // Styles
        Row("ESC RS F", 4, Setting, "Font", null),
        Row("ESC i", 4, Setting, "Character size", null),
        Row("ESC W", 3, Setting, "Character width", null),
        Row("ESC h", 3, Setting, "Character height", null),
        Row("SO", 1, Setting, "Double width on", null, Line),
        Row("DC4", 1, Setting, "Double width off", null, Line),
        Row("ESC SO", 2, Setting, "Double height on", null, Line),
        Row("ESC DC4", 2, Setting, "Double height off", null, Line),
        Row("ESC E", 2, Setting, "Bold on", null),
        Row("ESC F", 2, Setting, "Bold off", null),
        Row("ESC 4", 2, Setting, "White on black on", null),
        Row("ESC 5", 2, Setting, "White on black off", null),
        Row("ESC -", 3, Setting, "Underline", null),
        Row("ESC _", 3, Setting, "Overline", null),
        Row("ESC /", 3, Setting, "Slashed zero", null),
        Row("SI", 1, Setting, "Upside down on", null),
        Row("DC2", 1, Setting, "Upside down off", null),
        Row("ESC SP", 3, Setting, "Space right of each character", null),
        Row("ESC M", 2, Setting, "No space right of each character", null, Line),
        Row("ESC g", 2, Setting, "2 dots right of each character", null, Line),
        Row("ESC P", 2, Setting, "3 dots right of each character", null, Line),
        Row("ESC :", 2, Setting, "4 dots right of each character", null, Line),
        // Characters
        Row("ESC GS t", 4, Setting, "Code page", null),
        Row("ESC R", 3, Setting, "National characters", null),
        Row("ESC GS ) U", Counted(6), Setting, "UTF-8 options", null),
        Row("ESC $", 3, Setting, "Shift JIS", null),
        Row("ESC p", 2, Setting, "JIS Kanji on", null),
        Row("ESC q", 2, Setting, "JIS Kanji off", null),
        Row("ESC s", 4, Setting, "Space around full-width Kanji", null),
        Row("ESC t", 4, Setting, "Space around half-width Kanji", null),
        Row("ESC &", UserCharacter, Setting, "Define or delete a character", null),
        Row("ESC %", 3, Setting, "User-defined characters", null),
        Row("ESC r", 76, Setting, "Define a Kanji", null),
        // Page mode
        Row("ESC GS P 0", 4, Setting, "Enter page mode", null),
        Row("ESC GS P 1", 4, Setting, "Leave page mode", null),
        Row("ESC GS P 2", 5, Setting, "Page direction", null),
        Row("ESC GS P 3", 12, Setting, "Page area", null),
        Row("ESC GS P 4", 6, Setting, "Absolute position down the page", null),
        Row("ESC GS P 5", 6, Setting, "Relative position down the page", null),
        Row("ESC GS P 6", 4, Feed, "Print the page and keep it", null),
        Row("ESC GS P 7", 4, Feed, "Print the page and leave page mode", null),
        Row("ESC GS P 8", 4, Setting, "Erase the page area", null),
        // Images
        Partial(Row("ESC k", Counted(4, 24), Print, "Band of 24 rows in the line", null)),
        Partial(Row("ESC X", Counted(4, 3), Print, "Columns of 24 dots in the line", null)),
        Partial(Row("ESC K", Counted(4), Print, "Columns of 8 dots in the line, normal density", null)),
        Partial(Row("ESC L", Counted(4), Print, "Columns of 8 dots in the line, high density", null)),
        Partial(Row("ESC GS S", StarLengths.Raster, Print, "Raster image", null, StarPrnt)),
        Partial(Row("ESC GS X", LongCounted(PackedRasterHeader, countAt: 8), Print, "Compressed raster image", null, StarPrnt)),
        Row("ESC FS p", 5, Print, "Print a stored logo", null, Line),
        Row("ESC FS q", Logos, Upload, "Store logos", null, Line),
        Row("ESC GS ( L", Counted(6), Setting, "Graphics", null),
        Row("ESC GS 8 L", LongCounted(8, countAt: 4), Setting, "Graphics", null),
        // Raster mode
        Row("ESC * r R", 4, Handshake, "Reset raster mode", null, Family.Raster),
        Row("ESC * r A", 4, Setting, "Enter raster mode", null, Family.Raster),
        Row("ESC * r B", 4, None, "Leave raster mode", null, Family.Raster),
        Row("ESC * r C", 4, None, "Discard the rows that wait", null, Family.Raster),
        Row("ESC * r a", 4, None, "Start of a block", null, Family.Raster),
        Row("ESC * r b", 4, None, "End of a block", null, Family.Raster),
        Partial(Row("b", Counted(3), Print, "Row of dots", null, Family.Raster)),
        Partial(Row("k", Counted(3), Print, "Row of dots, without moving down", null, Family.Raster)),
        Row("ESC FF", 3, None, "End the page", null, Family.Raster),
        Numbered("Y", None, "Move down", null),
        Numbered("E", Setting, "What ESC FF EOT and leaving raster mode do", null),
        Numbered("F", Setting, "What ESC FF NUL does", null),
        Numbered("e", Setting, "What ESC FF EM does", null),
        Numbered("D", None, "Pulse a drawer", null),
        Numbered("P", Setting, "Page length", null),
        Numbered("m l", Setting, "Left margin", null),
        Numbered("m r", Setting, "Right margin", null),
        Numbered("Q", Setting, "Print quality", null),
        Numbered("K", Setting, "Print colour", null),
        Numbered("T", Setting, "Top margin", null),
        Numbered("t", Setting, "Top margin", null),
        Row("ESC * r N", Skipped, None, "Bytes to skip", null, Family.Raster),
        // Symbols
        Row("ESC b", UpTo(BarcodeEnd, BarcodeHeader), Print, "Barcode", null),
        Row("ESC GS y S 0", 6, Setting, "QR model", null),
        Row("ESC GS y S 1", 6, Setting, "QR error correction", null),
        Row("ESC GS y S 2", 6, Setting, "QR module size", null),
        Row("ESC GS y D 1", Counted(8), Setting, "Store QR data", null),
        Row("ESC GS y D 2", QrBlocks, Setting, "Store QR data in blocks", null),
        Row("ESC GS y P", 4, Print, "Print the QR code", null),
        Row("ESC GS x S 0", 8, Setting, "PDF417 shape", null),
        Row("ESC GS x S 1", 6, Setting, "PDF417 error correction", null),
        Row("ESC GS x S 2", 6, Setting, "PDF417 module width", null),
        Row("ESC GS x S 3", 6, Setting, "PDF417 row height", null),
        Row("ESC GS x D", Counted(6), Setting, "Store PDF417 data", null),
        Row("ESC GS x P", 4, Print, "Print the PDF417 symbol", null),
        // Cutter, drawer and buzzer
        Row("ESC d", 3, None, "Cut", null),
        Row("BEL", 1, Signal, "Pulse drawer 1", null, Common),
        Row("FS", 1, Signal, "Pulse drawer 1", null, Common),
        Row("SUB", 1, Signal, "Pulse drawer 2", null, Common),
        Row("EM", 1, Signal, "Pulse drawer 2", null, Common),
        Row("ESC BEL", 4, None, "Pulse times of drawer 1", null, Common),
        Row("ESC GS BEL", 6, None, "Sound the buzzer", null, Common),
        Row("ESC GS EM DC1", 7, None, "Times of the external buzzer", null, Common),
        Row("ESC GS EM DC2", 7, None, "Sound the external buzzer", null, Common),
        // Settings of the mechanism, of which only the width shows on the paper
        Row("ESC RS A", 4, Setting, "Print width", null, Common),
        Row("ESC RS d", 4, Setting, "Density", null, Common),
        Row("ESC RS r", 4, Setting, "Speed", null, Common),
        .. ((string[])["c", "C", "S", "m", "R", "T"]).Select(letter => PassedOver($"ESC RS {letter}", 4)),
        PassedOver("ESC SYN", 4),
        PassedOver("ESC + A", 4),
        PassedOver("ESC GS b", 4),
        PassedOver("ESC GS c", 5),
        PassedOver("ESC GS g", 6),
        PassedOver("ESC GS m", 6),
        PassedOver("ESC GS h", 7),
        PassedOver("ESC GS SUB", 7),
        PassedOver("ESC GS L", 7),
        PassedOver("ESC GS #", 11),
        PassedOver("ESC GS s O", 13),
        Row("ESC GS )", Counted(6), Setting, "Extended setting, passed over", null, Common),
        Row("ESC GS =", Counted(5), Setting, "Define the user page", null, Common),
        Row("ESC #", UpTo(Nul, 2), Setting, "Memory switch, passed over", null, Common),
    ];

    public static StarCommand? Find(string name) => Array.Find(Rows, row => row.Name == name);

    private static StarCommand Row(string name, int length, Effect effect, string summary, Handler? run, Family family = Fonts) =>
        Row(name, _ => length, effect, summary, run, family) with
        {
            FixedLength = length,
        };

    private static StarCommand Row(string name, LengthRule length, Effect effect, string summary, Handler? run, Family family = Fonts) =>
        new(name, Mnemonics.Parse(name), length, effect, summary, run, family);

    /// <summary>A raster command that takes a number in decimal digits.</summary>
    private static StarCommand Numbered(string letters, Effect effect, string summary, Handler? run)
    {
        var name = $"ESC * r {letters}";
        return Row(name, UpTo(Nul, Mnemonics.Parse(name).Length), effect, summary, run, Family.Raster);
    }

    private static StarCommand PassedOver(string name, int length) => Row(name, length, Setting, "Printer setting, passed over", null, Common);

    private static StarCommand Partial(StarCommand image) => image with { TakesPart = true };

    private static StarCommand Run(string name, Effect effect, string summary, Handler? run) =>
        new(name, [], _ => 1, effect, summary, run, Data) { IsRun = true };

    private static StarCommand Unknown(string prefix, LengthRule length) =>
        new("unknown", Mnemonics.Parse(prefix), length, Setting, "Unknown command, skipped", null, Data);
}
