namespace VirtualPrinter.Printing;

/// <summary>What a stream is, where it is not in the printer's language.</summary>
/// <param name="Name">As a job's record keeps it.</param>
/// <param name="InWords">What follows "This is" in a diagnostic.</param>
internal sealed record StreamFormat(string Name, string InWords)
{
    /// <summary>For a name that reads well as it is.</summary>
    public StreamFormat(string name)
        : this(name, name) { }
}
