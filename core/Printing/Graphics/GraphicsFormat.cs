namespace VirtualPrinter.Printing;

/// <summary>How the dots of GS ( L are laid out, whether they are defined under a key or put in the print buffer.</summary>
internal readonly record struct GraphicsFormat(int Width, int Height, bool InColumns, bool IsMultiTone)
{
    /// <summary>The tone a, three bytes that depend on the function, and xL xH yL yH.</summary>
    public const int Header = 8;

    private const int MultiTone = 52;
    private const int FirstColour = 49;
    private const int SecondColour = 50;
    private const int WidestDots = 8192;

    /// <summary>The bytes of one colour's dots.</summary>
    public int PlaneBytes => InColumns ? Width * ((Height + 7) / 8) : (Width + 7) / 8 * Height;

    public static GraphicsFormat Read(ReadOnlySpan<byte> header, bool inColumns) =>
        new(Width: header.Word(4), Height: header.Word(6), inColumns, IsMultiTone: header[0] == MultiTone);

    public bool RequireData(Interpreter printer, long needed, int present)
    {
        if (!printer.Require(Width is > 0 and <= WidestDots, Width) || !printer.Require(Height > 0, Height))
            return false;
        if (present < needed)
            printer.Report(Problem.BadParameter, $"Graphics of {Width} x {Height} dots need {needed} bytes; the command holds {present}.");
        return present >= needed;
    }

    /// <summary>Stores the plane at the start of <paramref name="dots"/> as the slot's black or red.</summary>
    public void Keep(Interpreter printer, string slot, int colour, ReadOnlySpan<byte> dots, (int X, int Y) scale)
    {
        if (colour == FirstColour)
            printer.Remember(slot, Pack(dots[..PlaneBytes], scale));
        else if (IsMultiTone)
            printer.Report(Problem.Substituted, "Multi-tone graphics are drawn from their darkest plane alone.");
        else if (printer.Require(colour == SecondColour, colour))
            printer.Remember(slot + Slots.Red, Pack(dots[..PlaneBytes], scale));
    }

    private Blob Pack(ReadOnlySpan<byte> dots, (int X, int Y) scale) =>
        InColumns
            ? Blob.OfImage(Bitmap.FromColumns(dots, Width, Height), scale.X, scale.Y)
            : Blob.OfRows(dots, Width, Height, scale.X, scale.Y);
}
