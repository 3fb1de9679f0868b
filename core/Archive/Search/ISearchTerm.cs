namespace VirtualPrinter.Archive;

/// <summary>One condition of a search: a <see cref="SearchTerm"/> for the text, or a <see cref="FigureTerm"/>.</summary>
internal interface ISearchTerm
{
    /// <summary>Every job that meets it has these <see cref="SearchKeys"/>.</summary>
    IEnumerable<int> Keys { get; }
}
