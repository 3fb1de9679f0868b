namespace VirtualPrinter.Raster;

/// <summary>The Thai vowels and tones that are written above or below a consonant, and so take no cell of their own.</summary>
internal static class ThaiMarks
{
    public static bool IsMark(int codePoint) => codePoint is 0x0E31 or (>= 0x0E34 and <= 0x0E3A) or (>= 0x0E47 and <= 0x0E4E);

    /// <summary>
    /// The run whose last cell would take a mark now. After anything but a consonant a mark keeps its own cell: some tills
    /// print the marks as separate lines, spaced out to stand over their letters.
    /// </summary>
    public static GlyphRun? Bearer(Line line)
    {
        if (line.Items is not [.., GlyphRun run] || run.Box.Right() != line.Cursor)
            return null;
        return run.Style.Stacks || IsConsonant(run.Characters[^1].CodePoint) ? run : null;
    }

    /// <summary>Whether the character stacks on the one before it.</summary>
    public static bool StacksAt(Character[] text, int index) => IsMark(text[index].CodePoint) && IsConsonant(text[index - 1].CodePoint);

    private static bool IsConsonant(int codePoint) => codePoint is >= 0x0E01 and <= 0x0E2E;
}
