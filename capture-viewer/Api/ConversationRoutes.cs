using System.Net;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Viewer;

/// <summary>Bytes that went one way.</summary>
/// <param name="AtMs">Since the job's first byte came; null if that is not known.</param>
/// <param name="Direction">"in" from the till, or "out" to it.</param>
/// <param name="Hex">The bytes.</param>
/// <param name="Offset">In the job's bytes: where an "in" event starts, or how many had come before an "out" event.</param>
internal sealed record ConversationEvent(long? AtMs, Direction Direction, string Hex, long Offset)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Meaning { get; init; }

    /// <summary>"printer" for a real printer's reply.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Source { get; init; }

    /// <summary>Only before a job, where polls may have gone on for days: how many times <see cref="Hex"/> was sent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Repeats { get; init; }

    /// <summary>For the replies to a run of like polls in a job: how many rounds <see cref="Hex"/> holds, all written out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Rounds { get; init; }

    /// <summary>The reply was still waiting when the job ended, so it is not known to have been sent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Due { get; init; }
}

/// <param name="Events">The job's bytes and the replies to them.</param>
/// <param name="Before">What was said on the connection just before, and is in no job.</param>
/// <param name="Recorded">False if only the bytes were kept.</param>
/// <param name="Began">When the first byte came, if that is known.</param>
/// <param name="Note">What the events do not show.</param>
internal sealed record ConversationView(
    IReadOnlyList<ConversationEvent> Events,
    IReadOnlyList<ConversationEvent> Before,
    bool Recorded,
    DateTime? Began,
    string? Note
);

/// <summary>Both sides of a job.</summary>
internal static class ConversationRoutes
{
    private const int MostRepliesDescribed = 8;
    private const string PcapngType = "application/x-pcapng";

    // Addresses that are reserved for examples, since a job may have come by a serial line or from a file.
    private static readonly IPEndPoint TillEnd = IPEndPoint.Parse("192.0.2.1:49152");
    private static readonly IPEndPoint PrinterEnd = IPEndPoint.Parse("192.0.2.2:9100");

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/jobs/{id}/conversation", Events).Needs(Role.Auditor, "The job's bytes and the replies, with their times");
        api.MapGet("/api/jobs/{id}/pcapng", Pcapng).Gives(PcapngType).Needs(Role.Auditor, "The conversation as a capture for Wireshark");
    }

    /// <summary>Stores a captured conversation as jobs, each with its own part of it and the capture's time for it.</summary>
    public static Task<IReadOnlyList<StoredJob>> Import(this IPrinter printer, Conversation conversation, string sender, JobStart start)
    {
        var parts = conversation.Exchanges.Select(part => new RecordedPart(part.At, part.Direction == Direction.Out, part.Bytes));
        return printer.Import(new ImportedCapture([.. parts], conversation.Began), sender, start);
    }

    private static async Task<Ok<ConversationView>> Events(Call call, string id, [AsParameters] JobFilters filters)
    {
        var job = await call.Job(id, filters);
        return await call.Render(() => TypedResults.Ok(View(call, job)));
    }

    private static async Task Pcapng(Call call, string id, [AsParameters] JobFilters filters)
    {
        var job = await call.Job(id, filters);
        var conversation = await call.Render(() => Exchanged(call, job));
        if (job.IsUntied)
            call.Http.Response.Headers[JobFileRoutes.UnprovedHeader] = $"The job {RecordCheck.Untied}.";
        await call.Download(PcapngType, $"job-{job.Id}.pcapng", output => PcapngWriter.Write(conversation, TillEnd, PrinterEnd, output));
    }

    /// <summary>The same bytes as the events, so a reply that was due is there: without it a replay would call that reply extra.</summary>
    private static Conversation Exchanged(Call call, StoredJob job)
    {
        var raw = call.Reader.Raw(job);
        var steps = (JobConversation.Of(job) ?? JobConversation.InOnePiece(raw.Length)).Steps;
        var zero = FirstTime(steps);
        List<Exchange> exchanges = [];
        var offset = 0;
        foreach (var step in steps.SkipWhile(step => !step.IsOfJob))
        {
            var bytes = step.IsOfJob ? raw[offset..(offset + (int)step.Length)] : step.Bytes;
            var exchange = new Exchange(step.At - zero, step.IsReply ? Direction.Out : Direction.In, bytes);
            exchanges.AddRange(Enumerable.Repeat(exchange, (int)step.Repeats));
            offset += (int)step.Length;
        }

        return new(exchanges, Began(job, steps));
    }

    private static ConversationView View(Call call, StoredJob job)
    {
        var raw = call.Reader.Raw(job);
        var language = call.Reader.Parts.Start(job).Profile.Language;
        var recorded = JobConversation.Of(job);
        var steps = (recorded ?? JobConversation.InOnePiece(raw.Length)).Steps;
        var zero = FirstTime(steps);
        List<ConversationEvent> events = [];
        List<ConversationEvent> before = [];
        var offset = 0;
        foreach (var step in steps)
        {
            var bytes = step.IsOfJob ? raw.AsSpan(offset, (int)step.Length) : step.Bytes;
            var direction = step.IsReply ? Direction.Out : Direction.In;
            var said = new ConversationEvent((long?)(step.At - zero)?.TotalMilliseconds, direction, Mnemonics.Hex(bytes), offset)
            {
                Meaning = step.IsReply ? Meaning(step, language) : null,
                Source = step.IsRealPrinters ? "printer" : null,
                Due = step.IsDue,
            };
            if (offset == 0 && !step.IsOfJob)
                before.Add(said with { Repeats = step.Repeats > 1 ? step.Repeats : null });
            else if (step.Repeats > 1)
                events.Add(said with { Hex = string.Join(' ', Enumerable.Repeat(said.Hex, (int)step.Repeats)), Rounds = step.Repeats });
            else
                events.Add(said);
            offset += (int)step.Length;
        }

        return new(events, before, recorded is not null, recorded is null ? null : Began(job, steps), Note(job, recorded));
    }

    private static TimeSpan FirstTime(IReadOnlyList<Step> steps) =>
        steps.FirstOrDefault(step => step is { IsOfJob: true, At: not null })?.At ?? TimeSpan.Zero;

    /// <summary>An imported job's own time is that of the import, and says nothing of the conversation.</summary>
    private static DateTime? Began(StoredJob job, IReadOnlyList<Step> steps)
    {
        if (job.Facts.Transport == ImportedCapture.Transport)
            return job.Facts.CapturedAt;
        return job.Facts.Time + steps.FirstOrDefault(step => step.IsOfJob)?.At;
    }

    private static string Meaning(Step reply, ILanguage language)
    {
        var meaning = reply.Meaning;
        if (meaning.Length == 0)
            meaning = string.Join("; ", language.Split(reply.Bytes).Take(MostRepliesDescribed).Select(language.Describe));
        return reply.IsDue ? $"{meaning} (still waiting when the job ended; not known to have been sent)" : meaning;
    }

    private static string? Note(StoredJob job, JobConversation? conversation)
    {
        if (conversation is null)
            return "No conversation was recorded for this job. These are its bytes alone; how they came and any replies are not known.";
        List<string> notes = [];
        if (job.IsUntied)
            notes.Add($"The job {RecordCheck.Untied}.");
        if (conversation.Steps.Any(step => step.Kind == StepKind.Rest))
            notes.Add("The conversation was cut at its limit: later bytes are given without their pauses.");
        if (conversation.OmitsReplies)
            notes.Add("Some replies were not kept.");
        if (conversation.Steps.Any(step => step.IsDue))
            notes.Add("A reply marked as due was still waiting when the job ended, and has the time of that end.");
        if (job.Facts.PassesThrough)
            notes.Add("What the real printer said after the job ended is not here.");
        return notes.Count == 0 ? null : string.Join(' ', notes);
    }
}
