using VirtualPrinter.Printing;

// Programs are written against this name, so it keeps the namespace that it was published in.
namespace VirtualPrinter.EscPos;

/// <summary>A place where the stream asks for something that the printer skips, lacks or does differently.</summary>
/// <param name="Offset">The first byte of the command concerned.</param>
/// <param name="Code">A stable name for the kind of problem, such as <c>unknown-command</c>.</param>
/// <param name="Message">What happened. It never quotes the receipt's text.</param>
public sealed record Diagnostic(int Offset, string Code, string Message)
{
    /// <summary>What a real printer does in this case.</summary>
    public string Printer => Problem.Find(Code).Printer;

    /// <summary>How to mend it.</summary>
    public string Fix => Problem.Find(Code).Fix;
}
