namespace VirtualPrinter.Archive;

/// <summary>The archive cannot be opened, read or written. The message is one line with the cause and the remedy.</summary>
internal class ArchiveException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether the disk failed, which may pass, rather than what is on it being damaged.</summary>
    public bool MayPass => InnerException is IOException;
}

internal sealed class ArchiveInUseException(string message, Exception cause) : ArchiveException(message, cause);

/// <summary>A job that cannot be shown, and why. The fault is the end of a sentence that begins with the job.</summary>
internal sealed record Skipped(string Id, string Fault)
{
    public const int MostNamed = 100;

    [System.Text.Json.Serialization.JsonIgnore]
    public string Message => $"Job {Id} {Fault}.";

    [System.Text.Json.Serialization.JsonIgnore]
    public string Warning => $"{Message} It is left out.";
}

/// <summary>One job is not as the chain has it. The others can still be read.</summary>
internal sealed class DamagedJobException(string id, string fault, Exception? cause = null)
    : ArchiveException($"Job {id} {fault}. Run `vprinter verify`.", cause)
{
    public Skipped Job { get; } = new(id, fault);
}

/// <summary>What was asked for would show a card number while masking is on.</summary>
internal sealed class WithheldException(string id)
    : Exception($"Job {id} seems to hold a card number, so its bytes are withheld while card masking is on.");
