using System.IO.Ports;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Capture;

/// <summary>One printer, from the config file or the flags. docs/configuration.md describes each key.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed partial record PrinterConfig
{
    public const string DefaultName = "default";
    public const string DefaultTcp = "127.0.0.1:9100";

    public string Name
    {
        get;
        init => field = PrinterName.Normal(value);
    } = DefaultName;

    public string? Profile { get; init; }

    [JsonConverter(typeof(TextOrNumber))]
    public string? CodePage { get; init; }

    public double Idle { get; init; } = 2;

    [JsonConverter(typeof(TextOrNumber))]
    public string? Tcp { get; init; }

    [JsonConverter(typeof(TextOrNumber))]
    public string? Lpd { get; init; }

    [JsonConverter(typeof(TextOrNumber))]
    public string? Epos { get; init; }

    [JsonConverter(typeof(OneOrMany))]
    public IReadOnlyList<string>? EposOrigins { get; init; }

    public string? EposCertificate { get; init; }
    public string? EposKey { get; init; }
    public string? EposCertificatePassword { get; init; }

    [JsonConverter(typeof(TextOrNumber))]
    public string? Status { get; init; }

    public string? Serial { get; init; }
    public string? Pty { get; init; }
    public int Baud { get; init; } = 9600;
    public string Parity { get; init; } = "none";
    public int DataBits { get; init; } = 8;
    public int StopBits { get; init; } = 1;
    public string Flow { get; init; } = "rts-cts";
    public bool? BusyWhenOffline { get; init; }
    public string? Forward { get; init; }

    [JsonConverter(typeof(OneOrMany))]
    public IReadOnlyList<string> Allow { get; init; } = [];

    public bool Pace { get; init; }
    public double DrawerSeconds { get; init; } = 3;

    [JsonConverter(typeof(TextOrNumber))]
    public string? Snmp { get; init; }

    public string? SnmpCommunity { get; init; }

    /// <summary>Left out when false, so that the journal does not take it for a changed setting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Discovery { get; init; }

    /// <summary>A port typed on the command line is expected to be there. One in the config file may come after boot.</summary>
    [JsonIgnore]
    public bool SerialMustExist { get; init; }

    /// <summary>The rule for sites and users. A printer's is in <see cref="PrinterName"/>.</summary>
    public static void RequireName(string name, string what)
    {
        if (!PlainName().IsMatch(name))
            throw new InputException(
                $"{what}: \"{name}\" must be 1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit."
            );
    }

    public Profile LoadProfile() => BuiltIn.Profiles.Load(Profile, CodePage);

    public System.Net.IPEndPoint? TcpEndPoint() => Listening(Tcp, 9100, "tcp");

    public System.Net.IPEndPoint? LpdEndPoint() => Listening(Lpd, 515, "lpd");

    public System.Net.IPEndPoint? EposEndPoint() => Listening(Epos, EposCertificate is null ? 80 : 443, "epos");

    public System.Net.IPEndPoint? SnmpEndPoint() => Listening(Snmp, SnmpAgent.UsualPort, "snmp");

    /// <summary>The raw port's address, with the port that the model's make is searched for on.</summary>
    public System.Net.IPEndPoint? DiscoveryEndPoint()
    {
        if (!Discovery)
            return null;
        var language = LoadProfile().Language;
        var port = language.Discovery?.Port ?? throw new InputException($"discovery: {language.Name} printers have none.");
        var address = TcpEndPoint()?.Address;
        if (System.Net.IPAddress.IPv6Any.Equals(address))
            return new(System.Net.IPAddress.Any, port);
        if (address?.AddressFamily != System.Net.Sockets.AddressFamily.InterNetwork)
            throw new InputException("discovery: a till that finds the printer then prints over IPv4. Give tcp an IPv4 address.");
        return new(address, port);
    }

    /// <summary>Unless it is named, a model's status port is open only beside the TCP port that the hardware has.</summary>
    public System.Net.IPEndPoint? StatusEndPoint()
    {
        var model = LoadProfile();
        var rules = model.Language.NewStatusBoard(model)?.Port;
        if (Status is null)
            return TcpEndPoint() is { } tcp && tcp.Port == rules?.JobPort ? new(tcp.Address, rules.Number) : null;
        if (rules is null && Status != Addresses.Off)
            throw new InputException($"status: {model.Name} has no status port. Choose a Star profile, or leave it out.");
        return Listening(Status, rules?.Number ?? 0, "status");
    }

    public LineSettings Line() =>
        new(
            Range("baud", Baud, 50, 4_000_000),
            Choose<Parity>("parity", Parity),
            Range("dataBits", DataBits, 7, 8),
            Range("stopBits", StopBits, 1, 2) == 1 ? System.IO.Ports.StopBits.One : System.IO.Ports.StopBits.Two,
            Choose<Flow>("flow", Flow),
            BusyWhenOffline
        );

    /// <summary>Refuses what is wrong before anything is opened or made.</summary>
    public void Check()
    {
        PrinterName.Require(Name);
        _ = LoadProfile();
        _ = Line();
        _ = new AllowList(Allow);
        _ = Listener.Of(this);
        if (SnmpCommunity is "")
            throw new InputException("snmpCommunity: it is empty. Leave it out for \"public\".");
        Range("idle", Idle, 0.05, 3600);
        Range("drawerSeconds", DrawerSeconds, 0, 86400);
        var listening = new[] { TcpEndPoint(), LpdEndPoint(), EposEndPoint() };
        CheckEpos();
        if (Pty is not null && !OperatingSystem.IsLinux())
            throw new InputException("pty: a virtual port can be made only on Linux. On Windows, use `vprinter com install`.");
        if (Forward is not null && IsOwnPort(PrinterUrl.Parse(Forward, "forward"), listening))
            throw new InputException($"forward: {Forward} is this printer's own port. Name the real printer.");
    }

    /// <summary>Printers are often numbered 9100, 9101 and so on, which leaves no room for a status port that nobody named.</summary>
    public void CheckStatusPortAmong(IEnumerable<PrinterConfig> printers)
    {
        if (StatusEndPoint() is not { Port: > 0 } status)
            return;
        bool Overlaps(System.Net.IPEndPoint? tcp) =>
            tcp?.Port == status.Port && (tcp.Address.Equals(status.Address) || tcp.Address.IsAny() || status.Address.IsAny());
        if (printers.FirstOrDefault(printer => Overlaps(printer.TcpEndPoint())) is { } other)
            throw new InputException(
                $"status: {status} is the status port of \"{Name}\", and the tcp port of \"{other.Name}\" too. "
                    + "Move that tcp port, or set status to another address or to off."
            );
    }

    public static System.Net.IPEndPoint? Listening(string? text, int usualPort, string what) =>
        text is null or Addresses.Off ? null : Addresses.Parse(text, usualPort, what);

    private void CheckEpos()
    {
        _ = new OriginList(EposOrigins);
        if (EposCertificate is null && (EposKey ?? EposCertificatePassword) is not null)
            throw new InputException("eposCertificate: it is missing, though its key or password is set. Name the certificate's file.");
        var model = LoadProfile();
        if (EposEndPoint() is not null && Forward is not null && model.Language.NewPaperWriter(model) is null)
            throw new InputException(
                $"epos: jobs are passed on as raster images, which cannot be sent to a {model.Name}. Leave out epos or forward."
            );
    }

    private bool IsOwnPort(PrinterUrl url, System.Net.IPEndPoint?[] listening)
    {
        if (url.Line is not null)
            return url.Name == Serial || url.Name == Pty;
        var isHere =
            url.Name == "localhost"
            || (System.Net.IPAddress.TryParse(url.Name, out var ip) && listening.Any(own => own?.FromHere().Address.Equals(ip) == true));
        return isHere && listening.Any(own => own?.Port == url.Port);
    }

    private static T Range<T>(string key, T value, T least, T most)
        where T : System.Numerics.INumber<T> =>
        value >= least && value <= most ? value : throw new InputException($"{key}: {value} is out of range. Use {least} to {most}.");

    private static T Choose<T>(string key, string typed)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Cast<T?>()
            .FirstOrDefault(value => $"{value}".Equals(typed.Replace("-", "").Replace("/", ""), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{key}: \"{typed}\" is not one of {string.Join(", ", Enum.GetValues<T>().Select(EnumWords.Word))}."
        );

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex PlainName();
}
