namespace VirtualPrinter.Printing;

/// <summary>
/// A language whose jobs come whole, one to a request, and print on any model. It has no stream to split and no replies
/// of its own. A job names it in <see cref="JobStart.Document"/>.
/// </summary>
internal interface IDocumentLanguage
{
    /// <summary>As people know it, and as a stored job names it.</summary>
    string Name { get; }

    /// <summary>The flag that opens its port, for naming it in a hint.</summary>
    string Flag { get; }

    /// <summary>The size of the largest request that a port should take.</summary>
    int LargestBytes { get; }

    /// <summary>Whether the bytes are plainly such a document, sound or not.</summary>
    bool Recognises(ReadOnlySpan<byte> bytes);

    /// <summary>What a port must know before it takes a request for a job.</summary>
    DocumentCheck Check(ReadOnlySpan<byte> body);

    /// <summary>A printer for one document, which it must be given whole.</summary>
    Interpreter Start(JobStart start);

    /// <inheritdoc cref="ILanguage.Transcribe"/>
    void Transcribe(ReadOnlySpan<byte> document, JobStart start, Transcript transcript);
}

/// <summary>Why a printer refuses a request.</summary>
/// <param name="Code">As the protocol spells it.</param>
/// <param name="Reason">A sentence. It never quotes the request.</param>
internal sealed record DocumentFault(string Code, string Reason);

/// <summary>What a request's body asks for.</summary>
internal sealed record DocumentCheck
{
    /// <summary>Null if the body is sound.</summary>
    public DocumentFault? Fault { get; init; }

    /// <summary>Whether it asks for nothing, and so is a status poll.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>The till's own name for the job.</summary>
    public string? JobId { get; init; }

    /// <summary>The printer that it names, if any.</summary>
    public string? Device { get; init; }

    /// <summary>How many milliseconds it will wait, as written, if it says.</summary>
    public string? Timeout { get; init; }

    /// <summary>Whether it is meant for a printer that is offline. Only its pulses and sounds are then carried out.</summary>
    public bool IsForced { get; init; }

    /// <summary>Whether it asks the printer to recover from an error, or to reset.</summary>
    public bool Recovers { get; init; }
}
