namespace VirtualPrinter.Capture;

/// <summary>The settings and downloads that each till has left in a printer, which carry over to its next connection.</summary>
internal sealed class HostSettings
{
    private readonly OrderedDictionary<string, JobStart> hosts = [];

    /// <summary>Whether they differ in their code page at most.</summary>
    public static bool AreOneModel(Profile first, Profile second) => first.Name == second.Name && first.Language == second.Language;

    /// <summary>What is left of a state under another profile. A code page other than the old profile's is the till's choice.</summary>
    public static JobStart Carry(JobStart start, Profile profile)
    {
        if (ReferenceEquals(start.Profile, profile))
            return start;
        if (!AreOneModel(start.Profile, profile))
            return JobStart.PowerOn(profile);
        var settings = start.Settings;
        var old = start.Profile.PowerOn;
        var fresh = profile.PowerOn;
        if (settings.CodePage == old.CodePage)
            settings = settings with { CodePage = fresh.CodePage };
        if (settings.MultiByte == old.MultiByte)
            settings = settings with { MultiByte = fresh.MultiByte };
        if (settings.MultiByteOn == old.MultiByteOn && settings.Utf8 == old.Utf8)
            settings = settings with { MultiByteOn = fresh.MultiByteOn, Utf8 = fresh.Utf8 };
        return start with { Profile = profile, Settings = settings };
    }

    public JobStart Of(string host, Profile profile) =>
        hosts.TryGetValue(host, out var left) ? Carry(left, profile) : JobStart.PowerOn(profile);

    public void Keep(string host, Interpreter state)
    {
        var before = hosts.GetValueOrDefault(host);
        if (before is null && hosts.Count == Capacity.RememberedHosts)
            hosts.RemoveAt(0);
        hosts[host] = new(state.Profile, Lasting(state.Settings), state.Memory, Store.Empty);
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
