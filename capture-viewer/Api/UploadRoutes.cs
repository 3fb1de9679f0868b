namespace VirtualPrinter.Viewer;

/// <summary>An upload that was read but not stored.</summary>
internal sealed record Inspection(Listing Listing, byte[] Raw, byte[] Png, string Text, string? Note)
{
    public required string Form { get; init; }

    public required string HowRead { get; init; }

    /// <summary>The other values of "as" that are plausible.</summary>
    public required IReadOnlyList<string> OtherForms { get; init; }

    /// <summary>Empty unless the upload has directions or times.</summary>
    public required IReadOnlyList<UploadEvent> Events { get; init; }
}

internal sealed record StreamChoice(int Number, string Description);

internal sealed record StreamChoices(IReadOnlyList<StreamChoice> Streams, string? Note);

/// <param name="Job">The id of the job, which is the comparison's first side.</param>
/// <param name="Comparison">What is "added" is in the upload.</param>
/// <param name="Png">The upload's paper.</param>
internal sealed record UploadComparison(string Job, Comparison Comparison, byte[] Png);

/// <summary>The workbench's routes. None stores what it is sent.</summary>
internal static class UploadRoutes
{
    private const int MostStreams = 1000;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/api/inspect", Inspect).TakesBytes().Needs(Role.Auditor, "Decode and draw an upload without storing it");
        api.MapPost("/api/inspect/streams", Streams).TakesBytes().Needs(Role.Auditor, "A packet capture's conversations");
        api.MapPost("/api/jobs/{id}/compare", Compare).TakesBytes().Needs(Role.Auditor, "How an upload differs from a job");
    }

    private static async Task<Ok<Inspection>> Inspect(Call call, [AsParameters] Upload body, [AsParameters] DrawAs drawAs)
    {
        var profile = drawAs.Choose(call.Viewer, call.Viewer.Printers is [var first, ..] ? first.Profile : BuiltIn.Profiles.Default);
        var upload = await body.Read(call);
        return await call.Render(() => TypedResults.Ok(InspectionOf(upload, profile)));
    }

    private static Inspection InspectionOf(StreamFile upload, Profile profile)
    {
        var (listing, receipt) = InspectRoutes.List(commands => new(upload.Bytes, JobStart.PowerOn(profile), commands), profile.Name);
        var events = UploadEvents.Of(upload.Conversation ?? new([]), profile.Language).Take(UploadEvents.MostListed).ToList();
        var note = upload.Note;
        if (events.Count == UploadEvents.MostListed)
            note = $"{note} Times and replies are listed only as far as byte {events[^1].Offset}.".TrimStart();
        return new(listing, upload.Bytes, receipt.ToPng(), receipt.Text, note)
        {
            Form = upload.Form,
            HowRead = upload.HowRead,
            OtherForms = upload.OtherForms,
            Events = events,
        };
    }

    private static async Task<Ok<StreamChoices>> Streams(Call call)
    {
        var body = await call.Body();
        if (!PacketCapture.IsOne(body))
            return TypedResults.Ok(new StreamChoices([], null));
        var all = await call.Render(() => PacketCapture.List(new MemoryStream(body)));
        var likeliest = all.OrderByDescending(stream => stream.Likeness).Take(MostStreams);
        var note = all.Count > MostStreams ? $"{all.Note} The likeliest {MostStreams} of {all.Count} are listed.".TrimStart() : all.Note;
        return TypedResults.Ok(new StreamChoices([.. likeliest.Select(stream => new StreamChoice(stream.Number, $"{stream}"))], note));
    }

    /// <summary>The upload starts as the job did, with its settings and logos, so that the same bytes give the same dots.</summary>
    private static async Task<Ok<UploadComparison>> Compare(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] Upload body
    )
    {
        var upload = await body.Read(call);
        var job = await call.Job(id, filters);
        var reader = call.Reader;
        return await call.Render(() =>
        {
            var stored = Comparison.Side.Of(reader, job);
            var listing = new CommandListing();

            // The upload shows its own language, which need not be the job's.
            var receipt = new Receipt(upload.Bytes, reader.Start(job) with { Document = null }, listing);
            var reread = job.Reread is null ? "" : $", reread {job.Reread.Note}";
            var comparison = Comparison.Of(stored, new(receipt, listing.Commands, upload.Bytes)) with
            {
                Notes = [$"Both are drawn from the profile and state that job {job.Id} began with{reread}."],
            };
            return TypedResults.Ok(new UploadComparison(job.Id, comparison, receipt.ToPng()));
        });
    }
}
