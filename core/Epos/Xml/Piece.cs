namespace VirtualPrinter.Epos;

/// <summary>A stretch of a document: an element to carry out, or what lies between two.</summary>
/// <param name="Name">The element's name, or one of the constants here.</param>
/// <param name="Offset">Its first byte.</param>
/// <param name="Length">Its bytes, tags included.</param>
internal sealed record Piece(string Name, int Offset, int Length)
{
    // The elements that hold others are two pieces: their start tag and their end tag.
    public const string Root = "epos-print";
    public const string RootEnd = "/epos-print";
    public const string Page = "page";
    public const string PageEnd = "/page";

    // No element can have these names.
    public const string Envelope = "(envelope)";
    public const string Between = "(between)";
    public const string Malformed = "(malformed)";

    private static readonly Dictionary<string, string> None = [];

    public IReadOnlyDictionary<string, string> Attributes { get; init; } = None;

    /// <summary>Its text, with references resolved.</summary>
    public string Content { get; init; } = "";

    /// <summary>Whether it holds elements, of which only the text is kept.</summary>
    public bool HasChildren { get; init; }

    public int End => Offset + Length;
}
