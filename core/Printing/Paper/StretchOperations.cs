namespace VirtualPrinter.Printing;

// Operations that span a stretch of the roll, whose length only layout knows.

internal abstract record StretchOperation : PaperOperation;

/// <summary>Begins a line that runs down the roll beside whatever is printed.</summary>
internal sealed record BeginRule(int X, int WidthDots) : StretchOperation;

internal sealed record EndRule(int X) : StretchOperation;

/// <summary>Begins a stretch that is printed turned by half a circle, as a whole.</summary>
internal sealed record BeginTurn : StretchOperation;

internal sealed record EndTurn : StretchOperation;

/// <summary>Text or a symbol that was sent and that the printer passes over. It takes no paper, but can be found.</summary>
internal sealed record PassOver(PaperOperation Skipped) : PaperOperation;
