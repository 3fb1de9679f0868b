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
    string Meaning
);

internal sealed record TrafficList(IReadOnlyList<TrafficView> Traffic);

/// <summary>The printers' panels and their traffic.</summary>
internal static class PrinterRoutes
{
    public static IEnumerable<Route> All =>
        [
            Route.Json("GET", "/api/printers", Role.Auditor, "Every printer's state, ports and connections", call =>
                Task.FromResult(new PrinterList([.. call.Viewer.Printers.Select(printer => printer.View())]))
            ),
            Route.Json("GET", "/api/printers/{name}", Role.Auditor, "One printer", call => Task.FromResult(call.Printer.View())),
            Route.Json(
                "PATCH",
                "/api/printers/{name}/state",
                Role.Operator,
                "Set paper (ok, near-end, out), cover and drawer (open, closed), error (none, cutter, overheat, unrecoverable), feed (held, released) or hexDump",
                Patch
            ) with
            {
                Takes = typeof(StatePatch),
            },
            Button("feed", PanelButton.Feed, "Press FEED once"),
            Button("self-test", PanelButton.SelfTest, "Print the self-test page"),
            Button("factory-reset", PanelButton.FactoryReset, "Clear settings, faults and stored logos; jobs are kept"),
            Route.Json("POST", "/api/printers/{name}/sample", Role.Operator, "Print a sample receipt", async call =>
                await call.Printed(await call.Printer.Print(call.Printer.Profile.SampleReceipt(), "sample", call.User))
            ),
            new("GET", "/api/printers/{name}/logos/{logo}", Role.Auditor, "A stored logo", ShowLogo) { Returns = "image/png" },
            Route.Json(
                "PUT",
                "/api/printers/{name}/logos/{logo}",
                Role.Operator,
                "Store a PNG or BMP as a logo: a number for FS p, or key-XXXX in hex for GS ( L",
                PutLogo
            ) with
            {
                Takes = "application/octet-stream",
            },
            Route.Json("GET", "/api/traffic", Role.Auditor, "Recent traffic in both directions, oldest first", call =>
                Task.FromResult(Traffic(call))
            ) with
            {
                Parameters = [("printer", "The printer's name")],
            },
        ];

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
            meaning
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
        if (!entry.IsData)
            _ = new Receipt(
                entry.Bytes,
                JobStart.PowerOn(viewer.Printers.First(printer => printer.Name == entry.Printer).Profile),
                listing
            );
        return listing.Commands;
    }

    private static TrafficList Traffic(Call call) =>
        new([
            .. call
                .Viewer.Printers.Where(printer => call["printer"] is null || printer.Name == call["printer"])
                .SelectMany(printer => printer.Traffic())
                .OrderBy(entry => entry.Id)
                .TakeLast(TrafficEntry.MostKept)
                .Select(call.Show),
        ]);

    private static Route Button(string path, PanelButton button, string summary) =>
        Route.Json("POST", $"/api/printers/{{name}}/{path}", Role.Operator, summary, async call =>
        {
            await call.Printer.Press(button);
            return call.Printer.View();
        });

    private static async Task<PrinterView> Patch(Call call)
    {
        static int? Choose(string field, string? value, params string[] words) =>
            value is null ? null
            : Array.IndexOf(words, value) is >= 0 and var index ? index
            : throw new InputException($"\"{field}\" must be one of {string.Join(", ", words)}.");
        static bool? Either(string field, string? value, string no, string yes) =>
            Choose(field, value, no, yes) is { } index ? index == 1 : null;

        var (printer, patch) = (call.Printer, await call.JsonBody<StatePatch>());
        printer.Change(
            new(
                (PaperState?)Choose("paper", patch.Paper, [.. Enum.GetValues<PaperState>().Select(EnumWords.Word)]),
                Either("cover", patch.Cover, "closed", "open"),
                Either("drawer", patch.Drawer, "closed", "open"),
                (ErrorState?)Choose("error", patch.Error, [.. Enum.GetValues<ErrorState>().Select(EnumWords.Word)]),
                Either("feed", patch.Feed, "released", "held"),
                patch.HexDump
            )
        );
        return printer.View();
    }

    private static Task ShowLogo(Call call)
    {
        var image = call.Printer.Memory[Logos.SlotOf(call.Segment("logo"))]?.Image
            ?? throw new ApiException(StatusCodes.Status404NotFound, "No such logo is stored.");
        return call.File(PngWriter.Write(new(image, null), image.Bounds(), call.Printer.Profile.Dpi), "image/png");
    }

    private static async Task<PrinterView> PutLogo(Call call)
    {
        var (printer, slot, file) = (call.Printer, Logos.SlotOf(call.Segment("logo")), await call.Body());
        await printer.StoreLogo(slot, await call.Render(() => Logos.ReadPicture(file)));
        return printer.View();
    }
}
