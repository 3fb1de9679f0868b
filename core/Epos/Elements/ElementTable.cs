namespace VirtualPrinter.Epos;

/// <summary>Every element, and what lies between elements.</summary>
internal static class ElementTable
{
    private static readonly Dictionary<string, ElementKind> Rows = new ElementKind[]
    {
        new(Piece.Envelope, Effect.None, "The envelope around the document") { RunsOffline = true },
        new(Piece.Between, Effect.None, "Space or a comment between elements", TextElements.Stray) { RunsOffline = true },
        new(Piece.Malformed, Effect.Print, "What could not be read as XML", TextElements.Salvage) { RunsOffline = true },
        new(Piece.Root, Effect.Handshake, "The document begins") { RunsOffline = true },
        new(Piece.RootEnd, Effect.None, "The document ends") { RunsOffline = true },
        new("text", Effect.Setting, "Text", TextElements.Text),
        new("feed", Effect.Feed, "Print and feed a line", TextElements.Feed),
        new("image", Effect.Print, "An image", ImageElements.Image),
        new("logo", Effect.Print, "A stored logo", ImageElements.Logo),
        new("barcode", Effect.Print, "A barcode", SymbolElements.Barcode),
        new("symbol", Effect.Print, "A two-dimensional symbol", SymbolElements.Symbol),
        new("hline", Effect.Print, "A line across the paper", LineElements.Across),
        new("vline-begin", Effect.Print, "Begin a line down the paper", LineElements.BeginDown),
        new("vline-end", Effect.None, "End a line down the paper", LineElements.EndDown),
        new(Piece.Page, Effect.Setting, "Begin a page", PageElements.Begin),
        new(Piece.PageEnd, Effect.Print, "Print the page", PageElements.End),
        new("area", Effect.Setting, "The page's area", PageElements.Area),
        new("direction", Effect.Setting, "The page's direction", PageElements.Direction),
        new("position", Effect.Setting, "Move on the page", PageElements.Position),
        new("line", Effect.Print, "A line on the page", LineElements.Line),
        new("rectangle", Effect.Print, "A rectangle on the page", LineElements.Rectangle),
        new("rotate-begin", Effect.Setting, "Begin a batch that is turned round", PageElements.BeginTurn),
        new("rotate-end", Effect.None, "Print the batch, turned round", PageElements.EndTurn),
        new("batch-begin", Effect.None, "Begin a batch, which looks no different on paper"),
        new("batch-end", Effect.None, "End the batch"),
        new("cut", Effect.None, "Cut", DeviceElements.Cut),
        new("pulse", Effect.None, "Pulse the drawer", DeviceElements.Pulse) { RunsOffline = true },
        new("sound", Effect.None, "Sound the buzzer", DeviceElements.Sound) { RunsOffline = true },
        new("command", Effect.None, "Printer commands", (printer, element) => printer.Commands.Run(element)) { RunsOffline = true },
        new("layout", Effect.Setting, "The layout of labels or marked paper", DeviceElements.Layout),
        new("recovery", Effect.None, "Recover from an error") { RunsOffline = true },
        new("reset", Effect.Handshake, "Reset the printer, which voids the rest", DeviceElements.Reset) { RunsOffline = true },
    }.ToDictionary(row => row.Name);

    // Its name is the till's text, and so is not shown.
    private static readonly ElementKind Unknown = new("(unknown)", Effect.None, "An unknown element", TextElements.Unknown);

    public static ElementKind Find(string name) => Rows.GetValueOrDefault(name, Unknown);
}
