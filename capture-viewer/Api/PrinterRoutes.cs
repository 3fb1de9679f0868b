using System.Text.Json.Serialization;

namespace VirtualPrinter.Viewer;

internal sealed record PrinterList(IReadOnlyList<PrinterView> Printers);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record StatePatch(
    string? Paper = null,
    string? Cover = null,
    string? Drawer = null,
    string? Error = null,
    string? Feed = null,
    bool? HexDump = null
);

/// <summary>"Job" is the first stored job that bytes from the till went into, and "LastJob" the last if there are several.</summary>
internal sealed record TrafficView(
    long Id,
    DateTime Time,
    DateTime Last,
    long Count,
    string Printer,
    string Transport,
    string Sender,
    TrafficKind Kind,
    long Length,
    string Hex,
    string Meaning,
    string? Job,
    string? LastJob
);

internal sealed record TrafficList(IReadOnlyList<TrafficView> Traffic);

/// <summary>The printers' panels and their traffic.</summary>
internal static class PrinterRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/printers", List).Needs(Role.Auditor, "Every printer's state, ports and connections");
        api.MapGet("/api/printers/{name}", One).Needs(Role.Auditor, "One printer");
        api.MapPatch("/api/printers/{name}/state", Patch)
            .TakesJson<StatePatch>()
            .Needs(
                Role.Operator,
                "Set paper (ok, near-end, out), cover and drawer (open, closed), error (none, cutter, overheat, unrecoverable), "
                    + "feed (held, released) or hexDump"
            );
        api.MapPost("/api/printers/{name}/feed", Feed).Needs(Role.Operator, "Press FEED once");
        api.MapPost("/api/printers/{name}/self-test", SelfTest).Needs(Role.Operator, "Print the self-test page");
        api.MapPost("/api/printers/{name}/factory-reset", FactoryReset)
            .Needs(Role.Operator, "Clear settings, faults and stored logos; jobs are kept");
        api.MapPost("/api/printers/{name}/sample", Sample).Needs(Role.Operator, "Print a sample receipt");
        api.MapGet("/api/printers/{name}/logos/{logo}", ShowLogo).Gives(MediaTypes.Png).Needs(Role.Auditor, "A stored logo");
        api.MapPut("/api/printers/{name}/logos/{logo}", PutLogo)
            .TakesBytes()
            .Needs(Role.Operator, "Store a PNG or BMP as a logo: a number for FS p, or key-XXXX in hex for GS ( L");
        api.MapGet("/api/traffic", Traffic).Needs(Role.Auditor, "Recent traffic in both directions, oldest first");
    }

    public static TrafficView Show(this Call call, TrafficEntry e)
    {
        var commands = e.Kind == TrafficKind.In ? Commands(call.Viewer, e) : null;
        var hidden = call.Reader.MasksCards && MayHoldCard(e, commands);
        var meaning = commands switch
        {
            null => call.Reader.MasksCards ? CardNumbers.Mask(e.Meaning) : e.Meaning,
            _ when e.IsData || hidden => $"Print data, {e.Length:N0} bytes",
            _ => string.Join("; ", commands.Select(command => $"{command.Name}: {command.Meaning}")),
        };
        var jobs = e.Jobs();
        return new(
            e.Id,
            e.Time,
            e.Last,
            e.Count,
            e.Printer,
            e.Transport,
            e.Sender,
            e.Kind,
            e.Length,
            hidden ? "" : Mnemonics.Hex(e.Bytes),
            meaning,
            jobs is [var first, ..] ? $"{first}" : null,
            jobs is [_, .., var last] ? $"{last}" : null
        );
    }

    /// <summary>A piece of a stream cannot be checked for card numbers, so all that has room for a part of one counts.</summary>
    /// <param name="entry">What was sent, in either direction.</param>
    /// <param name="commands">Its commands, if it came from the till.</param>
    private static bool MayHoldCard(TrafficEntry entry, List<ListedCommand>? commands)
    {
        if (commands is not null)
            return entry.IsData || !commands.TrueForAll(command => command.Kind is { HoldsNoData: true });

        // A reply may read the printer's user memory back.
        return entry.Length > entry.Bytes.Length || entry.Bytes.Count(b => char.IsAsciiDigit((char)b)) >= CardNumbers.FewestDigits;
    }

    private static List<ListedCommand> Commands(ViewerContext viewer, TrafficEntry entry)
    {
        var listing = new CommandListing();

        // The printer may have been removed since.
        var profile = viewer.Printers.FirstOrDefault(printer => printer.Name == entry.Printer)?.Profile ?? BuiltIn.Profiles.Default;
        if (!entry.IsData)
            _ = new Receipt(entry.Bytes, JobStart.PowerOn(profile), listing);
        return listing.Commands;
    }

    private static Ok<TrafficList> Traffic(Call call, [Description("The printer's name")] string? printer)
    {
        var entries = call
            .Viewer.Printers.Where(candidate => printer is null || PrinterName.Same(candidate.Name, printer))
            .SelectMany(chosen => chosen.Traffic())
            .OrderBy(entry => entry.Id)
            .TakeLast(TrafficEntry.MostKept);
        return TypedResults.Ok(new TrafficList([.. entries.Select(call.Show)]));
    }

    private static Ok<PrinterList> List(Call call) =>
        TypedResults.Ok(new PrinterList([.. call.Viewer.Printers.Select(printer => printer.View())]));

    private static Ok<PrinterView> One(Call call, string name) => TypedResults.Ok(call.Viewer.Printer(name).View());

    private static Task<Ok<PrinterView>> Feed(Call call, string name) => Press(call, name, PanelButton.Feed);

    private static Task<Ok<PrinterView>> SelfTest(Call call, string name) => Press(call, name, PanelButton.SelfTest);

    private static Task<Ok<PrinterView>> FactoryReset(Call call, string name) => Press(call, name, PanelButton.FactoryReset);

    private static async Task<Ok<PrinterView>> Press(Call call, string name, PanelButton button)
    {
        var printer = call.Viewer.Printer(name);
        await printer.Press(button, call.User);
        return TypedResults.Ok(printer.View());
    }

    private static async Task<Ok<Printed>> Sample(Call call, string name)
    {
        var printer = call.Viewer.Printer(name);
        return await call.Printed(await printer.Print(SampleJob.For(printer.Profile), "sample", call.User));
    }

    private static async Task<Ok<PrinterView>> Patch(Call call, string name)
    {
        var printer = call.Viewer.Printer(name);
        var patch = await call.JsonBody<StatePatch>();
        printer.Change(
            new(
                Choose<PaperState>("paper", patch.Paper),
                Either("cover", patch.Cover, "closed", "open"),
                Either("drawer", patch.Drawer, "closed", "open"),
                Choose<ErrorState>("error", patch.Error),
                Either("feed", patch.Feed, "released", "held"),
                patch.HexDump
            ),
            call.User
        );
        return TypedResults.Ok(printer.View());
    }

    private static T? Choose<T>(string field, string? word)
        where T : struct, Enum
    {
        if (word is null)
            return null;
        var values = Enum.GetValues<T>();
        var index = Array.FindIndex(values, value => EnumWords.Word(value) == word);
        return index >= 0 ? values[index] : throw QueryValues.NotOneOf(field, values.Select(EnumWords.Word));
    }

    private static bool? Either(string field, string? word, string no, string yes)
    {
        if (word is null)
            return null;
        if (word != no && word != yes)
            throw QueryValues.NotOneOf(field, [no, yes]);
        return word == yes;
    }

    private static FileContentHttpResult ShowLogo(Call call, string name, string logo)
    {
        var printer = call.Viewer.Printer(name);
        var image = printer.Memory[Logos.SlotOf(logo)]?.Image
            ?? throw new ApiException(StatusCodes.Status404NotFound, "No such logo is stored.");
        return TypedResults.Bytes(PngWriter.Write(new(image, null), image.Bounds(), printer.Profile.Dpi), MediaTypes.Png);
    }

    private static async Task<Ok<PrinterView>> PutLogo(Call call, string name, string logo)
    {
        var printer = call.Viewer.Printer(name);
        var slot = Logos.SlotOf(logo);
        var file = await call.Body();
        await printer.StoreLogo(slot, await call.Render(() => Logos.ReadPicture(file)));
        return TypedResults.Ok(printer.View());
    }
}
