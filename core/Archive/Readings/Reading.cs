using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>What a job's bytes say. The record never changes; its reading improves with each version, and with a reread.</summary>
/// <param name="Text">The paper as text.</param>
/// <param name="Joined">More to search: the lines that the printer wrapped, whole; then, after a form feed, what it did not print.</param>
/// <param name="Findings">Its diagnostics, as a JSON list of offset, code and message.</param>
/// <param name="Kind">One of <see cref="JobKinds"/>.</param>
internal sealed record Reading(string Text, string Joined, string Findings, string Kind)
{
    /// <summary>
    /// Rises with any change to what a stream gives, or to the keys that it is searched by. Stored readings are then made again.
    /// ReaderVersionTests fails until it does.
    /// </summary>
    public const int CurrentReader = 5;

    private const char BeforeUnprinted = '\f';

    public string? Format { get; init; }
    public int Cuts { get; init; }
    public int Pulses { get; init; }
    public int Beeps { get; init; }
    public bool ImageOnly { get; init; }
    public bool Card { get; init; }

    /// <summary>What was sent but not printed. It is kept in <see cref="Joined"/>, and so is searched, masked and proved with it.</summary>
    [JsonIgnore]
    public string Unprinted => Joined.IndexOf(BeforeUnprinted) is >= 0 and var at ? Joined[(at + 1)..] : "";

    /// <exception cref="JsonException">The findings are malformed.</exception>
    [JsonIgnore]
    public IReadOnlyList<Diagnostic> Diagnostics =>
        Findings == "[]"
            ? []
            : [.. (JsonSerializer.Deserialize(Findings, ArchiveJson.Default.StringArrayArray) ?? [[]]).Select(ToDiagnostic)];

    /// <summary>Lays a job out and reads it.</summary>
    /// <returns>With no receipt if layout failed. A fault of ours must not cost the till's bytes.</returns>
    public static (Reading Reading, Receipt? Receipt) Derive(byte[] bytes, JobStart start, bool truncated)
    {
        try
        {
            var receipt = new Receipt(bytes, start);
            var reading = new Reading(receipt.Text, JoinedOf(receipt), FindingsOf(receipt.Diagnostics), KindOf(receipt, truncated))
            {
                Format = receipt.Format,
                Cuts = receipt.Cuts,
                Pulses = receipt.DrawerPulses,
                Beeps = receipt.List.Marks.Where(mark => mark.Kind == MarkKind.Beep).Sum(mark => mark.Times),
                ImageOnly = string.IsNullOrWhiteSpace(receipt.Text) && receipt.List.Items.Exists(item => item is Picture),
                Card = CardMask.IsNeeded(receipt, bytes, start),
            };
            return (reading, receipt);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return (None(Problem.NotDrawn, $"The job could not be laid out ({e.GetType().Name}). Its bytes are kept."), null);
        }
    }

    /// <summary>A reading that only says why there is none.</summary>
    public static Reading None(Problem problem, string why) => new("", "", FindingsOf([new(0, problem.Code, why)]), JobKinds.Receipt);

    /// <summary>With the text of a receipt whose card numbers have been hidden.</summary>
    public Reading WithTextOf(Receipt masked) => this with { Text = masked.Text, Joined = JoinedOf(masked) };

    private static string JoinedOf(Receipt receipt)
    {
        var whole = receipt.HasBrokenLines ? receipt.ToRunningText().BrokenLines().Replace(BeforeUnprinted, ' ') : "";
        return receipt.Unprinted is { Length: > 0 } unprinted ? whole + BeforeUnprinted + unprinted : whole;
    }

    private static string FindingsOf(IEnumerable<Diagnostic> diagnostics) =>
        JsonSerializer.Serialize(
            [.. diagnostics.Select(d => (string[])[$"{d.Offset}", d.Code, d.Message])],
            ArchiveJson.Default.StringArrayArray
        );

    private static string KindOf(Receipt receipt, bool truncated)
    {
        if (receipt.IsForeign)
            return JobKinds.Foreign;
        if (receipt.IsScrap)
            return JobKinds.Event;

        // A feed alone may print the line that the job before left.
        return truncated || (receipt.Effects & Effect.Print) != 0 || receipt.List.Items.Count > 0 ? JobKinds.Receipt : JobKinds.Event;
    }

    private static Diagnostic ToDiagnostic(string[]? row) =>
        row is [var offset, { } code, { } message] && int.TryParse(offset, out var at) ? new(at, code, message) : throw new JsonException();
}

/// <summary>The rules that a reading was made by.</summary>
/// <param name="Reader">The version of the program's own.</param>
/// <param name="Reread">The journal entry of the reread that applied; 0 if none did.</param>
internal readonly record struct Edition(int Reader, long Reread = 0);
