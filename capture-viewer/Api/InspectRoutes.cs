namespace VirtualPrinter.Viewer;

/// <param name="Settings">Which of the listing's settings are in force once it has run.</param>
internal sealed record CommandView(int Offset, int Length, string Name, string Meaning, Box? Box, int Settings);

internal sealed record MarkView(MarkKind Kind, int Y, int Offset);

internal sealed record PaperView(int Width, int Height, int Dpi, IReadOnlyList<MarkView> Marks, IReadOnlyList<Box> Hits);

internal sealed record Listing(
    IReadOnlyList<CommandView> Commands,
    IReadOnlyList<Diagnostic> Diagnostics,
    IReadOnlyList<PrintSettings> Settings,
    string Profile,
    PaperView Paper
);

/// <summary>An upload that was read but not stored.</summary>
internal sealed record Inspection(Listing Listing, byte[] Raw, byte[] Png, string Text, string? Note);

/// <summary>What links bytes to dots.</summary>
internal static class InspectRoutes
{
    private const int MostHits = 500;

    public static IEnumerable<Route> All =>
        [
            Route.Json("GET", "/api/jobs/{id}/commands", Role.Auditor, "The decoded commands, which cover every byte once", call =>
                WithJob(call, job => List(listing => call.Receipt(job, listing), call["profile"] ?? job.Facts.Profile).Listing)
            ) with
            {
                Parameters = JobRoutes.Reread,
            },
            Route.Json(
                "GET",
                "/api/jobs/{id}/paper",
                Role.Auditor,
                "The paper's size, its cuts, pulses and beeps, and where a search hits",
                call => WithJob(call, job => Paper(call.Receipt(job), call["q"]))
            ) with
            {
                Parameters = [("q", "A search whose hits to locate"), .. JobRoutes.Reread],
            },
            Route.Json("GET", "/api/jobs/{id}/compare/{other}", Role.Auditor, "Two jobs' differences, by command and by dots", Compare),
            Route.Json("POST", "/api/inspect", Role.Auditor, "Decode and draw an upload without storing it", Inspect) with
            {
                Takes = "application/octet-stream",
                Parameters = [("format", "hex or binary; worked out if absent"), .. JobRoutes.Reread],
            },
        ];

    public static async Task<StreamFile> Upload(this Call call, int limit = Call.LargestUpload)
    {
        var format = call["format"] switch
        {
            null => InputFormat.Auto,
            "hex" => InputFormat.Hex,
            "binary" => InputFormat.Binary,
            _ => throw new InputException("\"format\" must be hex or binary."),
        };
        var body = await call.Body(limit);
        return body.Length == 0 ? throw new InputException("The upload is empty.") : await call.Render(() => StreamFile.Read(body, BuiltIn.TellingPrefixes, format));
    }

    /// <summary>Lays a stream out, listing its commands as it goes.</summary>
    public static (Listing Listing, Receipt Receipt) List(Func<CommandListing, Receipt> render, string profile)
    {
        var listing = new CommandListing();
        var receipt = render(listing);
        var settings = new OrderedDictionary<PrintSettings, int>();
        int NumberOf(PrintSettings own) => settings.TryAdd(own, settings.Count) ? settings.Count - 1 : settings[own];
        var commands = listing.Commands.ConvertAll(c => new CommandView(
            c.Offset,
            c.Length,
            c.Name,
            c.Meaning,
            c.Box,
            NumberOf(c.Settings)
        ));
        return (new(commands, receipt.Diagnostics, [.. settings.Keys], profile, Paper(receipt, null)), receipt);
    }

    private static async Task<T> WithJob<T>(Call call, Func<StoredJob, T> work)
    {
        var job = await call.Job();
        return await call.Render(() => work(job));
    }

    private static PaperView Paper(Receipt receipt, string? search)
    {
        var running = search is null ? null : new RunningText(receipt.List);
        return new(
            receipt.WidthDots,
            Math.Max(1, receipt.HeightDots),
            receipt.List.Dpi,
            [.. receipt.List.Marks.Take(MostHits).Select(mark => new MarkView(mark.Kind, mark.Y, mark.Offset))],
            running is null ? [] : [.. new SearchText(search!).Hits(running.Text).SelectMany(running.BoxesOf).Take(MostHits)]
        );
    }

    private static async Task<Inspection> Inspect(Call call)
    {
        var profile = call.Profile(call.Viewer.Printers is [var first, ..] ? first.Profile : BuiltIn.Profiles.Default);
        var upload = await call.Upload();
        return await call.Render(() =>
        {
            var (listing, receipt) = List(commands => new(upload.Bytes, JobStart.PowerOn(profile), commands), profile.Name);
            return new Inspection(listing, upload.Bytes, receipt.ToPng(), receipt.Text, upload.Note);
        });
    }

    private static async Task<Comparison> Compare(Call call)
    {
        var (left, right, reader) = (await call.Job(), await call.Job("other"), call.Reader);
        Comparison.Side Side(StoredJob job)
        {
            var listing = new CommandListing();
            return new(reader.Render(job, listing: listing), listing.Commands, reader.Raw(job));
        }

        return await call.Render(() => Comparison.Of(Side(left), Side(right)));
    }
}
