using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Service;

/// <summary>Takes the viewer's changes, one at a time, so that each is checked against all that came before it.</summary>
/// <param name="starting">The settings that the service started with.</param>
/// <param name="fleet">Puts a change in force.</param>
/// <param name="recorder">Stores it.</param>
/// <param name="webAddresses">Where the viewer and the API listen.</param>
internal sealed partial class SettingsDesk(
    LayeredSettings starting,
    PrinterFleet fleet,
    SettingsRecorder recorder,
    Func<IEnumerable<IPEndPoint>> webAddresses
) : IPrinterSettings, IAsyncDisposable
{
    public const int MostPrinters = 100;

    private readonly Lock gate = new();
    private volatile LayeredSettings settings = starting;
    private Task lastTurn = Task.CompletedTask;
    private bool isClosed;

    public string? WhyNot => SettingsViews.WhyNot(settings);

    public IEnumerable<string> Warnings => settings.Warnings;

    public SettingsView View() => SettingsViews.Of(settings);

    public Task<PrinterSettingsView> Change(string printer, JsonObject keys, string? user) =>
        InTurn(async () =>
        {
            _ = fleet.Named(printer);
            var next = Edit(settings, printer, keys);
            await fleet.Change(await Checked(next, printer), () => Record(next, printer, user));
            return SettingsViews.Of(settings, printer);
        });

    public Task<PrinterSettingsView> Add(JsonObject keys, string? user) =>
        InTurn(async () =>
        {
            var typed = NameIn(keys);
            if (fleet.Find(typed) is { } namesake)
                throw new PrinterStateException($"name: there is a printer named \"{namesake.Config.Name}\" already.");
            if (fleet.All.Count >= MostPrinters)
                throw new PrinterStateException($"The viewer adds no printer beyond {MostPrinters}.");

            // One of the file's that was removed comes back in the file's spelling, which its logos are kept under.
            var name = settings.AsGiven(typed)?.Name ?? typed;
            var next = Edit(settings.With(new(name) { IsAdded = !settings.IsGiven(name) }), name, keys);
            await fleet.Add(await Checked(next, name), () => Record(next, name, user));
            return SettingsViews.Of(settings, name);
        });

    public Task Remove(string printer, string? user) =>
        InTurn(async () =>
        {
            if (settings.Given.Sources.AnyFlagOf(printer) is { } flag)
                throw new PrinterStateException($"The printer \"{printer}\" is described by the flag {flag}, so it cannot be removed.");
            if (fleet.All is [var only] && only == fleet.Named(printer))
                throw new PrinterStateException("The last printer cannot be removed. Add another first.");
            var removedFrom = settings.IsGiven(printer) ? ConfigFile.HashOf(InFileNow(printer)) : null;
            var next = settings.With(new(printer) { RemovedFrom = removedFrom });
            await fleet.Remove(printer, () => Record(next, printer, user));
            return true;
        });

    public Task<ForwardTest> TestForward(string printer, string forward) =>
        InTurn(async () =>
        {
            var running = fleet.Named(printer);
            var url = forward == running.Config.Forward ? PrinterUrl.Parse(forward, "forward") : SettingRules.ParseForward(forward);
            await SettingRules.RefuseOwnPort(url, fleet.All.SelectMany(other => other.TcpAddresses).Concat(webAddresses()));
            if (url.Line is not null && fleet.All.Find(other => other.Config.Serial == url.Name) is { } user)
                throw new InputException($"forward: {url.Name} is where a till prints to \"{user.Config.Name}\". Name a real printer.");
            return await ForwardTrial.Run(url, running.Printer.Profile);
        });

    /// <summary>Completes when the change that is under way has ended. Later ones are refused.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (gate)
            isClosed = true;
        await lastTurn.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string NameIn(JsonObject keys)
    {
        var given = keys.FirstOrDefault(pair => PrinterKeys.Find(pair.Key) == PrinterKeys.Name).Value;
        if (given is not JsonValue value || !value.TryGetValue<string>(out var typed))
            throw new InputException("name: give the new printer a name.");
        var name = PrinterName.Normal(typed);
        PrinterName.Require(name);
        return name;
    }

    /// <summary>A port's faults name its flag, and here there are only keys.</summary>
    [GeneratedRegex(@"(?<= )--(?=[a-z])")]
    private static partial Regex FlagDashes();

    private Task<T> InTurn<T>(Func<Task<T>> work)
    {
        async Task<T> After(Task earlier)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            try
            {
                return await work();
            }
            catch (PortException e)
            {
                throw new PrinterStateException(FlagDashes().Replace(e.Message, ""));
            }
        }

        lock (gate)
        {
            if (isClosed)
                throw new PrinterStateException("The service is stopping.");
            var turn = After(lastTurn);
            lastTurn = turn;
            return turn;
        }
    }

    /// <summary>A value that is in force already changes nothing, so a form may be sent whole.</summary>
    private LayeredSettings Edit(LayeredSettings before, string name, JsonObject keys)
    {
        var printer = before.Printer(name);
        var inForce = PrinterKeys.ValuesOf(printer);
        var inFile = InFileNow(name);
        var stored = before.Stored.Of(name);
        var values = stored.Values;
        foreach (var (typed, given) in keys)
        {
            var key = PrinterKeys.Find(typed)
                ?? throw new InputException($"\"{typed}\" is not a printer's setting. The service's can be set only in the config file.");
            var changed = given is null ? null : PrinterKeys.With(printer, [new(key, given)]);
            var value = changed is null ? null : PrinterKeys.ValuesOf(changed)[key]?.DeepClone();
            var isAsShown =
                key == PrinterKeys.Name
                    ? PrinterName.Same(changed?.Name, name)
                    : JsonNode.DeepEquals(value, SettingsViews.Shown(key, inForce[key]));
            var clearsStored = given is null && values.ContainsKey(key);
            if (isAsShown && !clearsStored)
                continue;
            if (SettingsViews.WhyFixed(before, name, key) is { } fixedByFlag)
                throw new PrinterStateException(fixedByFlag);
            if (SettingRules.WhyNotEditable(key) is { } notHere)
                throw new InputException(notHere);

            // These have no other way to say "none" over the file's value. Where the file has none, there is nothing to store.
            var isOff = key is "forward" or "serial" or "codePage" && $"{value}" == Addresses.Off;
            var putsBack = given is null || (isOff && inFile[key] is null && before.InFile(name)[key] is null);
            if (changed is not null && !isOff)
                SettingRules.CheckValue(key, changed);
            values = putsBack ? values.Remove(key) : values.SetItem(key, new(isOff ? null : value, inFile[key]?.DeepClone()));
        }

        return before.With(stored with { Values = values });
    }

    /// <summary>An edit that waits for a restart is older than the change in hand, and must not undo it.</summary>
    private JsonObject InFileNow(string printer)
    {
        try
        {
            return settings.Given.Sources.File is { } path ? new ConfigFile(path).KeysOf(printer) : [];
        }
        catch (InputException)
        {
            return settings.InFile(printer);
        }
    }

    private async Task<PrinterConfig> Checked(LayeredSettings next, string name)
    {
        var printer = next.Printer(name);
        var earlier = fleet.Find(name);
        var others = fleet.All.RemoveAll(running => running == earlier).ConvertAll(running => running.Config);
        SettingRules.CheckAmong(printer, others);
        var planned = Listener.Of(printer).Where(port => port.Protocol == ProtocolType.Tcp).Select(port => port.Address).ToList();
        var opening = planned.Except(earlier?.TcpAddresses ?? []).ToList();

        // The config file may pass one printer on to another. The viewer makes no such link, from either end.
        foreach (var forward in others.Append(printer).Select(config => config.Forward).OfType<string>())
            await SettingRules.RefuseOwnPort(PrinterUrl.Parse(forward, "forward"), opening);
        if (printer.Forward is not null && printer.Forward != earlier?.Config.Forward)
        {
            var listening = fleet.All.SelectMany(running => running.TcpAddresses).Concat(webAddresses());
            await SettingRules.RefuseOwnPort(PrinterUrl.Parse(printer.Forward, "forward"), listening);
        }

        return printer;
    }

    /// <summary>Whoever changes a printer has seen its warning.</summary>
    private async Task Record(LayeredSettings next, string printer, string? user)
    {
        await recorder.Record(settings, next, user);
        settings = next with { GivenUp = next.GivenUp.RemoveAll(warning => PrinterName.Same(warning.Printer, printer)) };
    }
}
