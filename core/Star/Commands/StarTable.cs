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
    public static readonly StarCommand Text = Run("text", Print, "Text", Characters.Print);
    public static readonly StarCommand Padding = Run("NUL", None, "Padding, ignored", null);
    public static readonly StarCommand Oversize = Run("oversize", Print, "Data of a command that is too large to hold", null) with
    {
        IsOversize = true,
    };
    public static readonly StarCommand Undefined = Unknown("NUL", _ => 1) with { Prefix = [], Effect = None };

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
        Row("ESC GS ETX", 6, Query, "Print-end counter and documents", StatusCommands.Document, Common).Within(StarRanges.Document),
        Row("ESC # * LF NUL", 5, Query, "Send the model and version", StatusCommands.Model, Common),
        Row("ESC GS y I", 4, Query, "Send the size of the QR code", StatusCommands.SymbolSize),
        Row("ESC GS x I", 4, Query, "Send the size of the PDF417 symbol", StatusCommands.SymbolSize),
        // Resets
        Row("ESC @", 2, Handshake, "Initialise", Control.Initialise, Common),
        Row("CAN", 1, Handshake, "Drop unprinted data and initialise", Control.Cancel, Common),
        Row("ESC ACK CAN", 3, Handshake, "Reset at once", Control.Cancel, Common),
        Row("ESC ? LF NUL", 4, Print, "Reset and print the self-test", Control.SelfTest, Common),
        // Feeds and positions
        Row("LF", 1, Feed, "Print and feed a line", Motion.LineFeed),
        Row("CR", 1, None, "Carriage return, ignored", Motion.CarriageReturn, Data),
        Row("FF", 1, Feed, "Print and feed to the next page", Motion.FormFeed),
        Row("VT", 1, Feed, "Print and feed to the next vertical tab stop", Motion.VerticalTab, Line),
        Row("HT", 1, Setting, "Go to the next tab stop", Motion.Tab),
        Partial(Row("ESC D", UpTo(Nul, 2), Setting, "Tab stops", Motion.TabStops)),
        Partial(Row("ESC B", UpTo(Nul, 2), Setting, "Vertical tab stops", Motion.VerticalTabStops)),
        Row("ESC C", PageLength, Setting, "Page length", Motion.PageLength),
        Row("ESC 0", 2, Setting, "Line spacing 24 dots", Motion.NarrowSpacing),
        Row("ESC z", 3, Setting, "Line spacing", Motion.LineSpacing),
        Row("ESC a", 3, Feed, "Print and feed lines", Motion.FeedByLines),
        Row("ESC J", 3, Feed, "Print and feed by quarter millimetres", Motion.FeedByQuarters),
        Row("ESC I", 3, Feed, "Print and feed by dots", Motion.FeedByDots),
        Row("ESC GS a", 4, Setting, "Alignment", Margins.Align),
        Row("ESC l", 3, Setting, "Left margin", Margins.Left),
        Row("ESC Q", 3, Setting, "Right margin", Margins.Right),
        Row("ESC GS A", 5, Setting, "Absolute position", Motion.MoveTo),
        Row("ESC GS R", 5, Setting, "Relative position", Motion.MoveBy),
        // Styles
        Row("ESC RS F", 4, Setting, "Font", Styles.Font),
        Row("ESC i", 4, Setting, "Character size", Styles.Size).Within(StarRanges.Size),
        Row("ESC W", 3, Setting, "Character width", Styles.Width),
        Row("ESC h", 3, Setting, "Character height", Styles.Height),
        Row("SO", 1, Setting, "Double width on", Styles.DoubleWidth, Line),
        Row("DC4", 1, Setting, "Double width off", Styles.DoubleWidth, Line),
        Row("ESC SO", 2, Setting, "Double height on", Styles.DoubleHeight, Line),
        Row("ESC DC4", 2, Setting, "Double height off", Styles.DoubleHeight, Line),
        Row("ESC E", 2, Setting, "Bold on", Styles.Bold),
        Row("ESC F", 2, Setting, "Bold off", Styles.Bold),
        Row("ESC 4", 2, Setting, "White on black on", Styles.Reverse),
        Row("ESC 5", 2, Setting, "White on black off", Styles.Reverse),
        Row("ESC -", 3, Setting, "Underline", Styles.Underline),
        Row("ESC _", 3, Setting, "Overline", Styles.Overline),
        Row("ESC /", 3, Setting, "Slashed zero", Styles.SlashedZero),
        Row("SI", 1, Setting, "Upside down on", Styles.UpsideDown),
        Row("DC2", 1, Setting, "Upside down off", Styles.UpsideDown),
        Row("ESC SP", 3, Setting, "Space right of each character", Styles.Gap),
        Row("ESC M", 2, Setting, "No space right of each character", Styles.Pitch, Line),
        Row("ESC g", 2, Setting, "2 dots right of each character", Styles.Pitch, Line),
        Row("ESC P", 2, Setting, "3 dots right of each character", Styles.Pitch, Line),
        Row("ESC :", 2, Setting, "4 dots right of each character", Styles.Pitch, Line),
        // Characters
        Row("ESC GS t", 4, Setting, "Code page", Characters.CodePage),
        Row("ESC R", 3, Setting, "National characters", Characters.NationalSet),
        Row("ESC GS ) U", Counted(6), Setting, "UTF-8 options", Characters.Unicode),
        Row("ESC $", 3, Setting, "Shift JIS", Characters.ShiftJis),
        Row("ESC p", 2, Setting, "JIS Kanji on", Characters.Jis),
        Row("ESC q", 2, Setting, "JIS Kanji off", Characters.Jis),
        Row("ESC s", 4, Setting, "Space around full-width Kanji", Characters.KanjiGaps),
        Row("ESC t", 4, Setting, "Space around half-width Kanji", Characters.HalfWidthGaps),
        Row("ESC &", UserCharacter, Setting, "Define or delete a character", Characters.Define).Within(StarRanges.UserCharacter),
        Row("ESC %", 3, Setting, "User-defined characters", Characters.UseDefined),
        Row("ESC r", 76, Setting, "Define a Kanji", Characters.DefineKanji),
        // Page mode
        Row("ESC GS P 0", 4, Setting, "Enter page mode", Pages.Enter),
        Row("ESC GS P 1", 4, Setting, "Leave page mode", Pages.Leave),
        Row("ESC GS P 2", 5, Setting, "Page direction", Pages.Direction),
        Row("ESC GS P 3", 12, Setting, "Page area", Pages.Area),
        Row("ESC GS P 4", 6, Setting, "Absolute position down the page", Pages.MoveTo),
        Row("ESC GS P 5", 6, Setting, "Relative position down the page", Pages.MoveBy),
        Row("ESC GS P 6", 4, Feed, "Print the page and keep it", Pages.Print),
        Row("ESC GS P 7", 4, Feed, "Print the page and leave page mode", Pages.PrintAndLeave),
        Row("ESC GS P 8", 4, Setting, "Erase the page area", Pages.Erase),
        // Images
        Partial(Row("ESC k", Counted(4, 24), Print, "Band of 24 rows in the line", Images.Band)),
        Partial(Row("ESC X", Counted(4, 3), Print, "Columns of 24 dots in the line", Images.FineColumns)),
        Partial(Row("ESC K", Counted(4), Print, "Columns of 8 dots in the line, normal density", Images.CoarseColumns)),
        Partial(Row("ESC L", Counted(4), Print, "Columns of 8 dots in the line, high density", Images.CoarseColumns)),
        Partial(Row("ESC GS S", StarLengths.Raster, Print, "Raster image", Images.Raster, StarPrnt)).Within(StarRanges.Image),
        Partial(Row("ESC GS X", LongCounted(PackedRasterHeader, countAt: 8), Print, "Compressed raster image", Images.Packed, StarPrnt))
            .Within(StarRanges.Image),
        Row("ESC FS p", 5, Print, "Print a stored logo", StoredLogos.Print, Line).Within(StarRanges.LogoNumber),
        Row("ESC FS q", Logos, Upload, "Store logos", StoredLogos.Define, Line).Within(StarRanges.Logos),
        Row("ESC GS ( L", Counted(6), Setting, "Graphics", StoredLogos.Graphics),
        Row("ESC GS 8 L", LongCounted(8, countAt: 4), Setting, "Graphics", StoredLogos.Graphics),
        // Raster mode
        Row("ESC * r R", 4, Handshake, "Reset raster mode", RasterMode.Reset, Family.Raster),
        Row("ESC * r A", 4, Setting, "Enter raster mode", RasterMode.Enter, Family.Raster),
        Row("ESC * r B", 4, None, "Leave raster mode", RasterMode.Leave, Family.Raster),
        Row("ESC * r C", 4, None, "Discard the rows that wait", RasterMode.Discard, Family.Raster),
        Row("ESC * r a", 4, None, "Start of a block", null, Family.Raster),
        Row("ESC * r b", 4, None, "End of a block", null, Family.Raster),
        Partial(Row("b", Counted(3), Print, "Row of dots", RasterMode.Row, Family.Raster)),
        Partial(Row("k", Counted(3), Print, "Row of dots, without moving down", RasterMode.Row, Family.Raster)),
        Row("ESC FF", 3, None, "End the page", RasterMode.EndPage, Family.Raster),
        Numbered("Y", None, "Move down", RasterMode.MoveDown),
        Numbered("E", Setting, "What ESC FF EOT and leaving raster mode do", RasterMode.ChooseEnding),
        Numbered("F", Setting, "What ESC FF NUL does", RasterMode.ChooseEnding),
        Numbered("e", Setting, "What ESC FF EM does", RasterMode.ChooseEnding),
        Numbered("D", None, "Pulse a drawer", RasterMode.Drawer),
        Numbered("P", Setting, "Page length", RasterMode.PageLength),
        Numbered("m l", Setting, "Left margin", RasterMode.Margin),
        Numbered("m r", Setting, "Right margin", RasterMode.Margin),
        Numbered("Q", Setting, "Print quality", null),
        Numbered("K", Setting, "Print colour", RasterMode.Colour),
        Numbered("T", Setting, "Top margin", null),
        Numbered("t", Setting, "Top margin", null),
        Row("ESC * r N", Skipped, None, "Bytes to skip", null, Family.Raster),
        // Symbols
        Partial(Row("ESC b", UpTo(BarcodeEnd, BarcodeHeader), Print, "Barcode", Bars.Print)),
        Row("ESC GS y S 0", 6, Setting, "QR model", Matrices.QrModel),
        Row("ESC GS y S 1", 6, Setting, "QR error correction", Matrices.QrLevel),
        Row("ESC GS y S 2", 6, Setting, "QR module size", Matrices.QrModule),
        Row("ESC GS y D 1", Counted(8), Setting, "Store QR data", Matrices.StoreQr).Within(StarRanges.QrData),
        Row("ESC GS y D 2", QrBlocks, Setting, "Store QR data in blocks", Matrices.StoreQrBlocks).Within(StarRanges.QrBlocks),
        Row("ESC GS y P", 4, Print, "Print the QR code", Matrices.PrintQr),
        Row("ESC GS x S 0", 8, Setting, "PDF417 shape", Matrices.PdfShape).Within(StarRanges.PdfShape),
        Row("ESC GS x S 1", 6, Setting, "PDF417 error correction", Matrices.PdfLevel),
        Row("ESC GS x S 2", 6, Setting, "PDF417 module width", Matrices.PdfModule),
        Row("ESC GS x S 3", 6, Setting, "PDF417 row height", Matrices.PdfRowHeight),
        Row("ESC GS x D", Counted(6), Setting, "Store PDF417 data", Matrices.StorePdf).Within(StarRanges.PdfData),
        Row("ESC GS x P", 4, Print, "Print the PDF417 symbol", Matrices.PrintPdf),
        // Cutter, drawer and buzzer
        Row("ESC d", 3, None, "Cut", Devices.Cut),
        Row("BEL", 1, Signal, "Pulse drawer 1", Devices.FirstDrawer, Common),
        Row("FS", 1, Signal, "Pulse drawer 1", Devices.FirstDrawer, Common),
        Row("SUB", 1, Signal, "Pulse drawer 2", Devices.SecondDrawer, Common),
        Row("EM", 1, Signal, "Pulse drawer 2", Devices.SecondDrawer, Common),
        Row("ESC BEL", 4, None, "Pulse times of drawer 1", Devices.PulseTimes, Common).Within(StarRanges.PulseTimes),
        Row("ESC GS BEL", 6, None, "Sound the buzzer", Devices.Buzz, Common).Within(StarRanges.Buzzer),
        Row("ESC GS EM DC1", 7, None, "Times of the external buzzer", null, Common).Within(StarRanges.ExternalBuzzer),
        Row("ESC GS EM DC2", 7, None, "Sound the external buzzer", Devices.BuzzTimes, Common).Within(StarRanges.ExternalBuzzer),
        // Settings of the mechanism, of which only the width shows on the paper
        Row("ESC RS A", 4, Setting, "Print width", Margins.PrintWidth, Common),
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
        Row("ESC GS =", Counted(5), Setting, "Define the user page", Characters.DefinePage, Common),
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

    private static StarCommand PassedOver(string name, int length) =>
        Row(name, length, Setting, "Printer setting, passed over", null, Common);

    private static StarCommand Within(this StarCommand row, RangeRule ranges) => row with { Ranges = ranges };

    private static StarCommand Partial(StarCommand row) => row with { TakesPart = true };

    private static StarCommand Run(string name, Effect effect, string summary, Handler? run) =>
        new(name, [], _ => 1, effect, summary, run, Data) { IsRun = true };

    private static StarCommand Unknown(string prefix, LengthRule length) =>
        new("unknown", Mnemonics.Parse(prefix), length, Setting, "Unknown command, skipped", Control.Unknown, Data);
}
