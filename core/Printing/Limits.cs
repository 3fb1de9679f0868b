namespace VirtualPrinter.Printing;

/// <summary>Every bound on what one stream can cost. docs/limits.md gives the reasons.</summary>
internal static class Limits
{
    public const int JobBytes = 12 << 20;
    public const int PreambleBytes = 64 << 10;
    public const int PreludeBytes = 1 << 20;

    /// <summary>Up to this many bytes of text that no feed prints, or of an unfinished command, are no receipt of their own.</summary>
    public const int StrayBytes = 8;

    /// <summary>The most bytes of an unfinished line that wait for a host's next connection.</summary>
    public const int CarriedLineBytes = 16 << 10;
    public const int PaperMillimetres = 20_000;
    public const int DisplayItems = 200_000;
    public const int Characters = 1_000_000;

    /// <summary>The most UTF-8 that is set in columns: all that an archive's record can hold. Stored text depends on it.</summary>
    public const int TextBytes = 2047 * 8150;
    public const int SymbolModules = 4_000_000;

    /// <summary>The items and pieces that CAN may look at in a job, and the pieces that it may cut one item into.</summary>
    public const int ErasingSteps = 20_000_000;
    public const int ErasedPieces = 1024;
    public const int Diagnostics = 200;
    public const int MacroBytes = 2048;
    public const int ExpandedBytes = 4 << 20;

    /// <summary>What a job's compressed images may unpack to: more than the longest paper holds.</summary>
    public const int UnpackedBytes = 32 << 20;
    public const int VolatileMemoryBytes = 16 << 20;
}
