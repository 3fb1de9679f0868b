using static VirtualPrinter.Printing.Effect;

namespace VirtualPrinter.EscPos;

/// <summary>
/// ESC/Bema, after the MP-4200 TH's programmer's manual, where it differs from ESC/POS. In Bematech's mode each row replaces
/// every command that begins with its bytes.
/// </summary>
internal static class BematechTable
{
    public static readonly CommandSpec[] Rows =
    [
        Row("STX", 1, Setting, "Clear the buffer", ControlCommands.ClearBuffers),
        Row("ETX", 1, None, "Stay busy until the buffer is printed", null),
        Row("ENQ", 1, Query, "Send status", BematechMode.Unanswered),
        Row("FF", 1, Feed, "Print and feed a page, drawn as a line", MotionCommands.LineFeed),
        Row("CR", 1, None, "Carriage return", BematechCommands.CarriageReturn),
        Row("SO", 1, Setting, "Double width for this line", BematechCommands.WideLine),
        Row("SI", 1, Setting, "Condensed on", BematechCommands.Condensed),
        Row("DC2", 1, Setting, "Condensed off", BematechCommands.Condensed),
        Row("DC4", 1, Setting, "End double width for this line", BematechCommands.WideLine),
        Row("CAN", 1, Setting, "Cancel the line", ControlCommands.ClearBuffers),
        Row("ESC SI", 2, Setting, "Condensed on", BematechCommands.Condensed),
        Row("ESC !", 3, Setting, "Print mode", BematechCommands.PrintMode),
        Row("ESC 3", 3, Setting, "Line spacing in 1/144 inch", BematechCommands.LineSpacing),
        Row("ESC 4", 2, Setting, "Italic on", BematechCommands.NotDrawn),
        Row("ESC 5", 2, Setting, "Italic off", null),
        Row("ESC @", 2, Handshake, "Initialise", BematechMode.Initialise),
        Row("ESC A", 3, Feed, "Print and feed by 0.375 mm", BematechCommands.CoarseFeed),
        Row("ESC E", 2, Setting, "Bold on", BematechCommands.Bold),
        Row("ESC F", 2, Setting, "Bold off", BematechCommands.Bold),
        Row("ESC H", 2, Setting, "Condensed off", BematechCommands.Condensed),
        Row("ESC J", 3, Feed, "Print and feed by 0.125 mm", BematechCommands.FineFeed),
        Row("ESC K", Lengths.Counted(4), Print, "8-dot column image in the line", BematechCommands.Columns),
        Row("ESC N", 3, Setting, "Density", null),
        Row("ESC P", 2, Setting, "Condensed off", BematechCommands.Condensed),
        Row("ESC Q", 3, Setting, "Right margin", BematechCommands.Margin),
        Row("ESC R", 3, Setting, "Code page, by country", BematechMode.Country),
        Row("ESC S", 3, Setting, "Superscript or subscript", BematechCommands.NotDrawn),
        Row("ESC T", 2, Setting, "End superscript and subscript", null),
        Row("ESC V", 2, Setting, "Double height for this line", BematechCommands.TallLine),
        Row("ESC W", 3, Setting, "Double width on or off", BematechCommands.Wide),
        Row("ESC Z", 2, Setting, "List the Unicode sets", BematechCommands.NotDrawn),
        Row("ESC [", 3, Setting, "List a Unicode set", BematechCommands.NotDrawn),
        Row("ESC b", 3, Setting, "Sensor that signals paper end", null),
        Row("ESC c", 4, Setting, "Page length", null),
        Row("ESC d", 3, Setting, "Double height on or off", BematechCommands.Tall),
        Row("ESC f", 4, Setting, "Skip columns or lines", BematechCommands.Skip),
        Row("ESC i", 2, None, "Cut", BematechCommands.Cut),
        Row("ESC l", 3, Setting, "Left margin", BematechCommands.Margin),
        Row("ESC m", 2, None, "Partial cut", BematechCommands.Cut),
        Row("ESC t", 3, Setting, "Code page", BematechMode.CodePage),
        Row("ESC v", 3, None, "Pulse the first drawer", BematechCommands.Pulse),
        Row("ESC w", 2, None, "Cut", BematechCommands.Cut),
        Row("ESC x", 2, Setting, "Hex dump", BematechCommands.NotDrawn),
        Row("ESC y", 3, Setting, "Panel keys on or off", null),
        Row("ESC z", 3, Setting, "Whether CR feeds a line", BematechCommands.AutomaticFeed),
        Row("ESC }", 3, Setting, "Upside-down lines", StyleCommands.UpsideDown),
        Row("ESC #128", 3, None, "Pulse the second drawer", BematechCommands.Pulse),
        Row("GS k #21", 3, Print, "ISBN barcode", BematechCommands.BarcodeAsText),
        Row("GS k #22", 3, Print, "MSI barcode", BematechCommands.BarcodeAsText),
        Row("GS k #23", 3, Print, "Plessey barcode", BematechCommands.BarcodeAsText),
        Row("GS k #128", Lengths.Counted(9), Print, "PDF417", BematechCommands.Pdf417),
        Row("GS k #130", 4, Print, "MSI barcode", BematechCommands.BarcodeAsText),
        Row("GS k #131", 4, Print, "Plessey barcode", BematechCommands.BarcodeAsText),
        Row("GS k #132", 5, Setting, "Barcode left margin", BematechCommands.BarcodeMargin),
        Row("GS #247", NetworkLength, Setting, "Network address", null),
        Row("GS #248", 3, Setting, "Unknown function, skipped", null),
        Row("GS #248 F", 3, Setting, "Reset", BematechMode.Reset),
        Row("GS #248 1", 3, Query, "Send extended status", BematechMode.Unanswered),
        Row("GS #250", 3, Setting, "Language of the printer's own pages", null),
    ];

    // GS F9 function n, or a longer form for the buzzer (D), SNMP (S) and Wi-Fi (W)
    public static long SetupLength(ReadOnlySpan<byte> command, EscPosInterpreter _) =>
        command switch
        {
            [_, _, (byte)'D', ..] => 5,
            [_, _, (byte)'S', ..] => command.Length < 9 ? 9 : 9 + command[8],
            [_, _, (byte)'W', ..] => command.Length < 8 ? 8 : 8 + command[6] + command[7],
            _ => 4,
        };

    // GS F7 count NUL item d1 ... dk
    private static long NetworkLength(ReadOnlySpan<byte> command, EscPosInterpreter _) => command.Length < 3 ? 3 : 5 + command[2];

    private static CommandSpec Row(string name, int length, Effect effect, string summary, Handler? run) =>
        CommandTable.Row(name, length, effect, summary, run, Family.Alien);

    private static CommandSpec Row(string name, LengthRule length, Effect effect, string summary, Handler? run) =>
        CommandTable.Row(name, length, effect, summary, run, Family.Alien);
}
