namespace VirtualPrinter.Capture;

/// <summary>Measures symbols, and remembers the last: tills often ask more than once for the one that they have just stored.</summary>
internal sealed class SymbolSizes
{
    private Measurement? last;

    public (int Width, int Height) Of(PrintSymbol symbol, int roomDots)
    {
        if (last is null || last.Symbol != symbol || last.RoomDots != roomDots)
            last = new(symbol, roomDots, MatrixCodes.Encode(symbol, roomDots).SizeDots);
        return last.SizeDots;
    }

    private sealed record Measurement(PrintSymbol Symbol, int RoomDots, (int Width, int Height) SizeDots);
}
