using static VirtualPrinter.EscPos.Family;
using static VirtualPrinter.Printing.Effect;

namespace VirtualPrinter.EscPos;

/// <summary>Every command that is known: its name, which spells its prefix, its length, and its handler.</summary>
internal static class CommandTable
{
    private static readonly LengthRule Extended = Lengths.Counted(Parameters.ExtendedHeader);

    public static readonly CommandSpec Text = Run("text", Print, "Text", TextCommands.Print);
    public static readonly CommandSpec Padding = Run("NUL", None, "Padding, ignored", null);
    public static readonly CommandSpec Ignored = Run("deselected", None, "For another device: ESC = has deselected the printer", null);
    public static readonly CommandSpec Dumped = Run("hex dump", Print, "Printed in hexadecimal", ServiceCommands.Dump);
    public static readonly CommandSpec Oversize = Run("oversize", Print, "Data of a command that is too large to hold", null) with
    {
        IsOversize = true,
    };
    public static readonly CommandSpec Undefined = new(
        "unknown",
        [],
        (_, _) => 1,
        None,
        "Undefined control code, ignored",
        ControlCommands.Unknown,
        Data
    );

    /// <summary>What a prefix means when no row matches the byte after it.</summary>
    public static readonly CommandSpec[] Fallbacks =
    [
        .. ((string[])["ESC", "FS", "GS"]).Select(name => Unknown(name, (_, _) => 2)),
        .. ((string[])["ESC (", "FS (", "GS ("]).Select(name => Unknown(name, Extended)),
        .. ((string[])["DLE DC4", "GS v", "GS 8", "GS Q", "GS g", "GS z", "FS g", "FS }"]).Select(name => Unknown(name, (_, _) => 3)),
        Unknown("ESC c", (_, _) => 4),
    ];

    public static readonly CommandSpec[] Rows =
    [
        Row("ACK", 1, None, "Ask for the next part of a list", QueryCommands.Acknowledge, Data),
        Row("NAK", 1, None, "Ask for a part of a list again", QueryCommands.Acknowledge, Data),
        Row("BEL", 1, Signal, "Beep", DeviceCommands.Beep, Clone),
        Row("HT", 1, Setting, "Go to the next tab stop", MotionCommands.Tab),
        Row("LF", 1, Feed, "Print and feed a line", MotionCommands.LineFeed),
        Row("FF", 1, Feed, "Print the page, or feed to the next mark", PageCommands.FormFeed),
        Row("CR", 1, None, "Carriage return, ignored by thermal heads", MotionCommands.CarriageReturn, Data),
        Row("CAN", 1, Setting, "Erase the page area", PageCommands.Erase),
        Row("DLE EOT", Lengths.RealTimeStatus, Query, "Send status at once", QueryCommands.RealTimeStatus),
        Row("DLE ENQ", 3, None, "Recover from an error", null),
        Row("DLE DC4 #0 #0 #0", 5, None, "Pulse the drawer at once, in Sunmi's form", DeviceCommands.ShortPulse, Data),
        Row("DLE DC4 #1", 5, None, "Pulse the drawer at once", DeviceCommands.RealTimePulse),
        Row("DLE DC4 #2", 5, Query, "Run the power-off sequence", null),
        Row("DLE DC4 #3", 8, None, "Sound the buzzer at once", null),
        Row("DLE DC4 #6", 12, Query, "Epson SDK handshake", null),
        Row("DLE DC4 #7", 4, Query, "Send one status report", null, Other),
        Row("DLE DC4 #8", 10, Query, "Clear the buffers", ControlCommands.ClearBuffers),
        Row("ESC ACK SOH", 3, None, "Star status probe; no reply", null, Data),
        Row("ESC BEL", 5, None, "Beep: on time, off time, count", DeviceCommands.BeepCountLast, Clone),
        Row("ESC FF", 2, Feed, "Print the page and keep it", PageCommands.PrintAndKeep),
        Row("ESC SO", 2, Setting, "Double width for this line", StyleCommands.WideLine, Clone),
        Row("ESC DC4", 2, Setting, "End double width for this line", StyleCommands.WideLine, Clone),
        Row("ESC SP", 3, Setting, "Space right of each character", StyleCommands.CharacterSpacing),
        Row("ESC !", 3, Setting, "Print mode", StyleCommands.PrintMode),
        Row("ESC $", 4, Setting, "Absolute position", MotionCommands.MoveAcross),
        Row("ESC %", 3, Setting, "User-defined characters on or off", UserCharacterCommands.Select),
        Row("ESC &", Lengths.UserCharacters, Setting, "Define characters", UserCharacterCommands.Define),
        Row("ESC ( A", Extended, None, "Beep", DeviceCommands.Beeper),
        Row("ESC ( Y", Extended, Setting, "Batch printing", null, Other),
        Row("ESC ( s", Extended, Query, "Epson driver handshake; no reply", null, Other),
        Row("ESC *", Lengths.ColumnImage, Print, "Column image in the line", ImageCommands.Columns),
        Row("ESC +", 3, Setting, "Line spacing in 1/360 inch", MotionCommands.FractionSpacing, Clone),
        Row("ESC -", 3, Setting, "Underline", StyleCommands.Underline),
        Row("ESC 2", 2, Setting, "Default line spacing", MotionCommands.DefaultSpacing),
        Row("ESC 3", 3, Setting, "Line spacing", MotionCommands.LineSpacing),
        Row("ESC 7", 5, Setting, "Heating parameters", null, Clone),
        Row("ESC 8", 4, Setting, "Sleep time", null, Clone),
        Row("ESC 9", 3, Setting, "Multi-byte encoding", TextCommands.CloneEncoding, Clone),
        Row("ESC <", 2, Setting, "Head to its home position", null, Other),
        Row("ESC =", 3, Handshake, "Select the printer or another device", ControlCommands.SelectDevice),
        Row("ESC ?", 3, Setting, "Delete a user-defined character", UserCharacterCommands.Delete),
        Row("ESC @", 2, Handshake, "Initialise", ControlCommands.Initialise),
        Row("ESC A", 3, Setting, "Line spacing in 1/60 inch", MotionCommands.FractionSpacing, Clone),
        Row("ESC B", 4, None, "Beep: count, time", DeviceCommands.BeepCountFirst, Clone),
        Row("ESC C", 3, Setting, "Eject length or mark range", null, Clone),
        Row("ESC D", Lengths.TabStops, Setting, "Tab stops", MotionCommands.TabStops),
        Row("ESC E", 3, Setting, "Bold", StyleCommands.Bold),
        Row("ESC F", 3, Setting, "Reverse slip eject", null, Other),
        Row("ESC G", 3, Setting, "Double strike", StyleCommands.DoubleStrike),
        Row("ESC J", 3, Feed, "Print and feed by units", MotionCommands.FeedUnits),
        Row("ESC K", 3, Feed, "Print and feed back by units", MotionCommands.FeedBack, Other),
        Row("ESC L", 2, Setting, "Enter page mode", PageCommands.Begin),
        Row("ESC M", 3, Setting, "Font", StyleCommands.Font),
        Row("ESC R", 3, Setting, "National character set", TextCommands.NationalSet),
        Row("ESC S", 2, Setting, "Leave page mode", PageCommands.Leave),
        Row("ESC T", 3, Setting, "Page direction", PageCommands.Direction),
        Row("ESC U", 3, Setting, "One-way printing", null, Other),
        Row("ESC V", 3, Setting, "Turn characters 90 degrees", StyleCommands.Rotate),
        Row("ESC W", 10, Setting, "Page area", PageCommands.Area),
        Row("ESC Z", Lengths.Counted(7), Print, "Two-dimensional symbol", CloneSymbolCommands.Print, Clone),
        Row("ESC \\", 4, Setting, "Relative position", MotionCommands.MoveAcross),
        Row("ESC a", 3, Setting, "Justification", MotionCommands.Justify),
        Row("ESC c 0", 4, Setting, "Paper station for printing", null, Other),
        Row("ESC c 1", 4, Setting, "Paper station for settings", null, Other),
        Row("ESC c 3", 4, Setting, "Sensors that signal paper end", DeviceCommands.Option),
        Row("ESC c 4", 4, Setting, "Sensors that stop printing", DeviceCommands.Option),
        Row("ESC c 5", 4, Setting, "Panel button on or off", DeviceCommands.Option),
        Row("ESC d", 3, Feed, "Print and feed lines", MotionCommands.FeedLines),
        Row("ESC e", 3, Feed, "Print and feed back lines", MotionCommands.FeedBack, Other),
        Row("ESC f", 4, Setting, "Slip wait time", null, Other),
        Row("ESC i", 2, None, "Cut", DeviceCommands.OldCut),
        Row("ESC m", 2, None, "Partial cut", DeviceCommands.OldCut),
        Row("ESC o", 2, Setting, "Stamp", null, Other),
        Row("ESC p", 5, None, "Pulse the drawer", DeviceCommands.Pulse),
        Row("ESC q", 2, Setting, "Release the slip", null, Other),
        Row("ESC r", 3, Setting, "Colour", StyleCommands.Colour, Other),
        Row("ESC t", 3, Setting, "Code page", TextCommands.CodePage),
        Row("ESC u", 3, Query, "Send drawer status", QueryCommands.Drawer),
        Row("ESC v", 2, Query, "Send paper status", QueryCommands.Paper),
        Row("ESC z", 3, Setting, "Parallel printing", null, Other),
        Row("ESC {", 3, Setting, "Upside-down lines", StyleCommands.UpsideDown),
        Row("FS !", 3, Setting, "Multi-byte print mode", KanjiCommands.PrintMode),
        Row("FS &", 2, Setting, "Multi-byte text on", KanjiCommands.Mode),
        Row("FS ( A", Extended, Setting, "Multi-byte font", KanjiCommands.Font),
        Row("FS ( C", Extended, Setting, "UTF-8 on or off", TextCommands.Encoding),
        Row("FS ( E", Extended, Setting, "Automatic top and bottom logos", AutomaticLogos.Run),
        Row("FS ( L", Extended, Setting, "Label and mark control", null, Other),
        Row("FS ( e", Extended, Query, "Extended automatic status", QueryCommands.ExtendedAutomaticStatus, Other),
        Row("FS -", 3, Setting, "Multi-byte underline", KanjiCommands.Underline),
        Row("FS .", 2, Setting, "Multi-byte text off", KanjiCommands.Mode),
        Row("FS 2", Lengths.UserKanji, Setting, "Define a multi-byte character", UserCharacterCommands.DefineKanji),
        Row("FS ?", 4, Setting, "Delete a multi-byte character", UserCharacterCommands.DeleteKanji),
        Row("FS C", 3, Setting, "Shift JIS on or off", KanjiCommands.CodeSystem),
        Row("FS L", 2, Setting, "Enter double-density page mode", PageCommands.Begin, Other),
        Row("FS S", 4, Setting, "Multi-byte spacing", KanjiCommands.Spacing),
        Row("FS W", 3, Setting, "Multi-byte quadruple size", KanjiCommands.Quadruple),
        Row("FS a", Lengths.Cheque, Setting, "Cheque handling", null, Other),
        Row("FS b", 2, Setting, "Resend the cheque reading", null, Other),
        Row("FS c", 2, Setting, "Clean the cheque reader", null, Other),
        Row("FS g 1", Lengths.Counted(10), None, "Write user memory", UserMemoryCommands.Write),
        Row("FS g 2", 10, Query, "Read user memory", UserMemoryCommands.Read),
        Row("FS p", 4, Print, "Print an NV image", StoredImageCommands.PrintNv),
        Row("FS q", Lengths.NvImages, Upload, "Define the NV images", StoredImageCommands.DefineNv),
        Row("FS t", 3, Setting, "Byte timeout", null, Clone),
        Row("FS } %", Lengths.ShortCounted, Print, "QR code", CloneSymbolCommands.PyramidQr, Clone),
        Row("GS BEL", 5, None, "Beep: count, on time, off time", DeviceCommands.BeepCountFirst, Clone),
        Row("GS FF", 2, Feed, "Feed to the next mark", PageCommands.FormFeed, Clone),
        Row("GS !", 3, Setting, "Character size", StyleCommands.Size),
        Row("GS $", 4, Setting, "Absolute position down the page", PageCommands.MoveDown),
        Row("GS ( A", Extended, Setting, "Test print or hex dump", ServiceCommands.TestPrint),
        Row("GS ( C", Extended, None, "User records", UserMemoryCommands.Records),
        Row("GS ( D", Extended, Handshake, "Real-time commands on or off", DeviceCommands.RealTimeSwitches),
        Row("GS ( E", Extended, None, "Read or change the set-up", SetupCommands.Run),
        Row("GS ( F", Extended, Setting, "Mark offsets", null, Other),
        Row("GS ( G", Extended, Setting, "Slip control", null, Other),
        Row("GS ( H", Extended, Query, "Confirm, or report going offline", QueryCommands.Response),
        Row("GS ( J", Extended, Handshake, "Epson driver handshake; no reply", null),
        Row("GS ( K", Extended, Setting, "Density and speed", null),
        Row("GS ( L", Extended, None, "Graphics: store, print, list", GraphicsCommands.Run),
        Row("GS ( M", Extended, Setting, "Save or load settings", ControlCommands.NotDrawn, Other),
        Row("GS ( N", Extended, Setting, "Character colour and effects", StyleCommands.Effects, Other),
        Row("GS ( P", Extended, Setting, "Page size", null, Other),
        Row("GS ( Q", Extended, Print, "Lines and boxes on a page", PageCommands.Shape),
        Row("GS ( V", Extended, None, "Cut", DeviceCommands.ExtendedCut, Other),
        Row("GS ( k", Extended, None, "Two-dimensional symbols", SymbolCommands.Run),
        Row("GS *", Lengths.Product(8), Upload, "Define the downloaded image", StoredImageCommands.DefineDownloaded),
        Row("GS /", 3, Print, "Print the downloaded image", StoredImageCommands.PrintDownloaded),
        Row("GS 8 L", Lengths.LongGraphics, None, "Graphics, long form", GraphicsCommands.Run),
        Row("GS :", 2, Setting, "Start or end a macro", ControlCommands.DefineMacro),
        Row("GS <", 2, Setting, "Initialise the mechanism", null, Other),
        Row("GS B", 3, Setting, "White on black", StyleCommands.Reverse),
        Row("GS C", Lengths.Counter, Setting, "Set up the serial counter", CounterCommands.Configure, Other),
        Row("GS D", Lengths.WindowsBitmap, Upload, "Store a Windows bitmap", GraphicsCommands.DefineFromBmp),
        Row("GS E", 3, Setting, "Head control", null, Other),
        Row("GS H", 3, Setting, "Barcode text position", BarcodeCommands.TextPosition),
        Row("GS I", 3, Query, "Send identity", QueryCommands.Identity),
        Row("GS L", 4, Setting, "Left margin", MotionCommands.LeftMargin),
        Row("GS P", 4, Setting, "Motion units", MotionCommands.Units),
        Row("GS Q 0", Lengths.Area, Print, "Column image", ImageCommands.TallColumns, Other),
        Row("GS T", 3, Setting, "Go to the start of the line", MotionCommands.LineStart),
        Row("GS V", Lengths.Cut, None, "Cut", DeviceCommands.Cut),
        Row("GS W", 4, Setting, "Width of the print area", MotionCommands.AreaWidth),
        Row("GS Z", 3, Setting, "Symbol type for ESC Z", CloneSymbolCommands.SelectType, Clone),
        Row("GS \\", 4, Setting, "Relative position down the page", PageCommands.MoveDown),
        Row("GS ^", 5, None, "Run the macro", ControlCommands.RunMacro),
        Row("GS a", 3, Query, "Automatic status", QueryCommands.AutomaticStatus),
        Row("GS b", 3, Setting, "Smoothing", null),
        Row("GS c", 2, Print, "Print the serial counter", CounterCommands.Print, Other),
        Row("GS f", 3, Setting, "Barcode text font", BarcodeCommands.TextFont),
        Row("GS g 0", 6, Setting, "Reset a maintenance counter", QueryCommands.ResetCounter),
        Row("GS g 2", 6, Query, "Send a maintenance counter", QueryCommands.Counter),
        Row("GS h", 3, Setting, "Barcode height", BarcodeCommands.Height),
        Row("GS j", 3, Query, "Automatic ink status", QueryCommands.InkStatus, Other),
        Row("GS k", Lengths.Barcode, Print, "Barcode", BarcodeCommands.Print),
        Row("GS k #32", Lengths.CloneQrToNul, Print, "QR code, up to NUL", CloneSymbolCommands.Qr, Clone),
        Row("GS k #81", Lengths.Counted(9), Print, "Bematech QR code", CloneSymbolCommands.BematechQr, Alien),
        Row("GS k #97", Lengths.Counted(7), Print, "QR code", CloneSymbolCommands.Qr, Clone),
        Row("GS r", 3, Query, "Send status when printing is done", QueryCommands.Status),
        Row("GS v 0", Lengths.Area, Print, "Raster image", ImageCommands.Raster) with
        {
            TakesPart = true,
        },
        Row("GS w", 3, Setting, "Barcode module width", BarcodeCommands.Module),
        Row("GS x", 3, Setting, "Barcode left offset", BarcodeCommands.Offset, Clone),
        Row("GS z 0", 5, Setting, "Online recovery wait", null, Other),
        Row("GS |", 3, Setting, "Density", null, Clone),
        Row("GS #249", BematechTable.SetupLength, Setting, "Bematech's mode and set-up", BematechMode.Setup, Alien),
        Row("DC2 #", 3, Setting, "Density", null, Clone),
        Row("DC2 *", Lengths.Product(1), Print, "Raster image", ImageCommands.ShortRaster, Clone),
        Row("DC2 E", 2, Feed, "Feed to the next mark", PageCommands.FormFeed, Clone),
        Row("DC2 T", 2, Print, "Test page", ServiceCommands.SelfTest, Clone),
        Row("DC2 V", Lengths.Counted(4, 48), Print, "384-dot raster, highest bit first", ImageCommands.FullRaster, Clone),
        Row("DC2 m", 5, Setting, "Mark length", null, Clone),
        Row("DC2 v", Lengths.Counted(4, 48), Print, "384-dot raster, lowest bit first", ImageCommands.FullRaster, Clone),
        Row("US DC1", Lengths.PortableSetup, Setting, "Portable printer setting", null, Clone),
        Row("US ESC US", Lengths.VendorSetup, Setting, "Vendor set-up", null, Clone),
    ];

    public static CommandSpec? Find(string name) => Array.Find(Rows, row => row.Name == name);

    public static CommandSpec Row(string name, int length, Effect effect, string summary, Handler? run, Family family = Epson) =>
        Row(name, (_, _) => length, effect, summary, run, family) with
        {
            FixedLength = length,
        };

    public static CommandSpec Row(string name, LengthRule length, Effect effect, string summary, Handler? run, Family family = Epson) =>
        new(
            string.Join(' ', name.Split(' ').Select(part => part.Length > 1 ? part.TrimStart('#') : part)),
            Mnemonics.Parse(name),
            length,
            effect,
            summary,
            run,
            family
        );

    private static CommandSpec Run(string name, Effect effect, string summary, Handler? run) =>
        new(name, [], (_, _) => 1, effect, summary, run, Data) { IsRun = true };

    private static CommandSpec Unknown(string prefix, LengthRule length) =>
        new("unknown", Mnemonics.Parse(prefix), length, Setting, "Unknown command, skipped", ControlCommands.Unknown, Data);
}
