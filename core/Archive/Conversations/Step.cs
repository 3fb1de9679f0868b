namespace VirtualPrinter.Archive;

/// <summary>The words of an entry's "conversation". docs/archive-format.md describes each; none is ever renamed.</summary>
internal enum StepKind
{
    /// <summary>The job's next bytes.</summary>
    In,

    /// <summary>The job's next bytes, of whose pauses and replies nothing was kept.</summary>
    Rest,

    /// <summary>Bytes from the till that came before the job and are in none.</summary>
    Poll,

    /// <summary>Our reply, handed to the port.</summary>
    Out,

    /// <summary>A real printer's reply.</summary>
    Real,

    /// <summary>Our reply, which was still waiting when the job ended. Its time is that of the end.</summary>
    Due,

    /// <summary>The same, of a real printer's reply.</summary>
    RealDue,
}

/// <summary>Bytes that went one way. A run of like polls is two steps: all that was asked, and one round's replies.</summary>
/// <param name="Kind">Who sent them.</param>
/// <param name="At">When the first came, or when the last reply went; null if that is not known.</param>
/// <param name="Length">How many bytes the till sent; 0 for a reply.</param>
/// <param name="Bytes">A reply's or a poll's bytes, of one round. A job's own are not copied, so this may be empty.</param>
internal sealed record Step(StepKind Kind, TimeSpan? At, long Length, byte[] Bytes)
{
    public long Repeats { get; init; } = 1;

    /// <summary>What we meant by our own reply.</summary>
    public string Meaning { get; init; } = "";

    public bool IsOfJob => Kind is StepKind.In or StepKind.Rest;

    public bool IsReply => !IsOfJob && Kind != StepKind.Poll;

    public bool IsDue => Kind is StepKind.Due or StepKind.RealDue;

    public bool IsRealPrinters => Kind is StepKind.Real or StepKind.RealDue;
}
