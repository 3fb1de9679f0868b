namespace VirtualPrinter.Archive;

/// <summary>Reads figures from a receipt's text.</summary>
internal static class FigureReader
{
    /// <param name="text">The paper as text.</param>
    /// <param name="captured">When it was printed, in UTC, if that is known. It may settle the order of a date's parts.</param>
    public static Figures Read(string text, DateTime? captured) => Figures.Unknown;
}
