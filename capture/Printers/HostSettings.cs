namespace VirtualPrinter.Capture;

/// <summary>The settings and downloads that each till has left in a printer, which carry over to its next connection.</summary>
internal sealed class HostSettings(Profile model)
{
    private readonly OrderedDictionary<string, JobStart> hosts = [];

    public JobStart Of(string host) => hosts.GetValueOrDefault(host) ?? JobStart.PowerOn(model);

    public void Keep(string host, Interpreter state)
    {
        var before = hosts.GetValueOrDefault(host);
        if (before is null && hosts.Count == Capacity.RememberedHosts)
            hosts.RemoveAt(0);
        hosts[host] = new(model, Lasting(state.Settings), state.Memory, Store.Empty);
        if (state.Memory.Size > (before?.Memory.Size ?? 0))
            MakeRoomFor(host);
    }

    /// <summary>Keeps, with the settings, the line that a connection left waiting for a feed.</summary>
    public void KeepLine(string host, Interpreter state, JobStart unfinished)
    {
        Keep(host, state);
        hosts[host] = unfinished with { NonVolatile = Store.Empty };
    }

    public void Clear() => hosts.Clear();

    /// <summary>Leaves out the settings that last a line or a connection.</summary>
    private static PrintSettings Lasting(PrintSettings settings) =>
        settings.WideLine || settings.HexDump ? settings with { WideLine = false, HexDump = false } : settings;

    /// <summary>A host that is forgotten loses what it downloaded, as it would if the printer were switched off.</summary>
    private void MakeRoomFor(string host)
    {
        var total = hosts.Values.Sum(start => start.Memory.Size);
        foreach (var (oldest, start) in hosts.Where(other => other.Key != host && other.Value.Memory.Size > 0).ToList())
        {
            if (total <= Capacity.RememberedBytes)
                break;
            total -= start.Memory.Size;
            hosts.Remove(oldest);
        }
    }
}
