using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Service;

/// <summary>The config file. docs/configuration.md describes each key.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ServiceConfig
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string? Data { get; init; }

    /// <summary>Left out when false, so that the journal does not take it for a changed setting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Temporary { get; init; }
    public string? TimeZone { get; init; }
    public bool MaskCards { get; init; }
    public bool Ocr { get; init; } = true;
    public string OcrLanguage { get; init; } = "eng";
    public int? RetentionDays { get; init; }
    public DateOnly? TrustDate { get; init; }
    public string? Site { get; init; }
    public string? Central { get; init; }
    public string? TimestampUrl { get; init; }
    public string? TimestampCa { get; init; }
    public string? CopyTo { get; init; }
    public string? CopyFormat { get; init; }
    public long? CopyFromJob { get; init; }
    public string? Webhook { get; init; }
    public string? WebhookSecret { get; init; }
    public long? WebhookFromJob { get; init; }
    public bool? ViewerSettings { get; init; }
    public WebConfig Web { get; init; } = new();
    public IReadOnlyList<PrinterConfig> Printers { get; init; } = [new()];

    /// <summary>No key: where the settings came from.</summary>
    internal SettingSources Sources { get; init; } = new();

    /// <summary>The installed service's folders, which commands fall back on.</summary>
    public static string SystemFolder =>
        OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData), "VirtualPrinter")
            : "/var/lib/vprinter";

    public static string UserFolder =>
        Environment.GetEnvironmentVariable("VPRINTER_DATA") is { Length: > 0 } named
            ? named
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "vprinter"
            );

    public static ServiceConfig Load(string? path)
    {
        if (path is null)
            return new();
        if (!File.Exists(path))
            throw new InputException($"The config file {path} does not exist.");
        try
        {
            var text = JsonFile.Read(path, path);
            var json = JsonFaults.ParseObject(text, path);
            MisplacedKeys.Refuse(json, text, path);
            var config = json.Deserialize<ServiceConfig>(Json)!;
            if (config.Printers.Contains(null) || config.Web.Users.Contains(null))
                throw new InputException($"{path}: a list holds null.");

            // Paths in the file count from its folder.
            string? Near(string? file) => file is null ? null : Path.GetFullPath(file, Path.GetDirectoryName(Path.GetFullPath(path))!);
            return config with
            {
                Sources = new() { File = Path.GetFullPath(path) },
                Data = Near(config.Data),
                TimestampCa = Near(config.TimestampCa),
                CopyTo = HandOn.IsPath(config.CopyTo) ? Near(config.CopyTo) : config.CopyTo,
                Web = config.Web with { Certificate = Near(config.Web.Certificate), Key = Near(config.Web.Key) },
                Printers =
                [
                    .. config.Printers.Select(printer =>
                        printer with
                        {
                            Pty = Near(printer.Pty),
                            EposCertificate = Near(printer.EposCertificate),
                            EposKey = Near(printer.EposKey),
                            Profile = File.Exists(Near(printer.Profile)) ? Near(printer.Profile) : printer.Profile,
                        }
                    ),
                ],
            };
        }
        catch (JsonException e)
        {
            throw new InputException($"{path}: {JsonFaults.Describe<ServiceConfig>(e)}", e);
        }
        catch (ArgumentException e)
        {
            throw new InputException($"{path}: a path in it cannot be used. {e.Message}", e);
        }
    }

    /// <summary>A secret may stand in place, or as env:NAME or file:PATH.</summary>
    public static string? Secret(string? value, string what) =>
        value switch
        {
            ['e', 'n', 'v', ':', .. var name] => Environment.GetEnvironmentVariable(name)
                ?? throw new InputException($"{what}: the environment variable {name} is not set."),
            ['f', 'i', 'l', 'e', ':', .. var file] => File.Exists(file)
                ? File.ReadAllText(file).Trim()
                : throw new InputException($"{what}: the file {file} does not exist."),
            _ => value,
        };

    /// <summary>Puts the viewer, and each printer that names no port, on a free loopback port.</summary>
    public ServiceConfig OnFreePorts()
    {
        const string FreePort = "127.0.0.1:0";
        static PrinterConfig Placed(PrinterConfig printer) =>
            printer is { Tcp: null, Serial: null, Pty: null, Lpd: null, Epos: null } ? printer with { Tcp = FreePort } : printer;
        return this with { Web = Web.ByDefaultAt(FreePort), Printers = [.. Printers.Select(Placed)] };
    }

    public void CheckForServing()
    {
        if (Temporary && Data is not null)
            throw new InputException("A temporary service makes an archive of its own and deletes it. Leave out data or temporary.");
        if (Printers.Count == 0)
            throw new InputException("printers: name at least one.");
        if (
            Printers.CountBy(printer => printer.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(count => count.Value > 1).Key is
            { } twice
        )
            throw new InputException($"printers: two are named \"{twice}\".");
        foreach (var printer in Printers)
            printer.Check();
        foreach (var printer in Printers)
            printer.CheckStatusPortAmong(Printers);
        if (Site is not null)
            PrinterConfig.RequireName(Site, "site");
        if (Central is not null && Site is null)
            throw new InputException("Shipping to a centre needs this shop's name there. Add --site NAME.");
        if (RetentionDays is < 1 or > 100_000)
            throw new InputException("retentionDays: use 1 to 100000, or leave it out to keep everything.");
        if (!OcrLanguage.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '+') || OcrLanguage is "")
            throw new InputException("ocrLanguage: name Tesseract's languages, such as eng or eng+chi_sim.");
        _ = Dates.Zone(TimeZone);
        _ = TimestampRoots.Load(TimestampCa);
        if (TimestampUrl is not null)
            _ = TimestampAuthority.ParseUrl(TimestampUrl);
        HandOn.Check(this);
        Web.Check();
    }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record WebConfig
{
    private readonly string? listen;

    [JsonConverter(typeof(TextOrNumber))]
    public string Listen
    {
        get => listen ?? "127.0.0.1:8100";
        init => listen = value;
    }

    public string? Certificate { get; init; }
    public string? Key { get; init; }
    public string? CertificatePassword { get; init; }
    public string? SessionKey { get; init; }

    [JsonConverter(typeof(OneOrMany))]
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public IReadOnlyList<UserConfig> Users { get; init; } = [];

    /// <summary>Listens there unless an address was given.</summary>
    public WebConfig ByDefaultAt(string address) => this with { Listen = listen ?? address };

    public IPEndPoint? EndPoint() => PrinterConfig.Listening(Listen, 8100, "web");

    public void Check()
    {
        if (Users.Count == 0 && (IsExposed() || Hosts.Count > 0))
            throw new InputException(
                $"The viewer at {Listen} would be open to other machines with no credentials. "
                    + "Add web.users to a config file (`vprinter password` makes the entry), or use --web 127.0.0.1:8100."
            );
        if (Users.FirstOrDefault(user => !Passwords.IsHash(user.PasswordHash)) is { } plain)
            throw new InputException($"web.users: the passwordHash of \"{plain.Name}\" is not a hash. Make one with `vprinter password`.");
        if (Users.FirstOrDefault(user => user.Role is not ("auditor" or "operator")) is { } odd)
            throw new InputException($"web.users: the role of \"{odd.Name}\" must be auditor or operator.");
        if (ServiceConfig.Secret(SessionKey, "web.sessionKey") is { Length: < 32 })
            throw new InputException("web.sessionKey: use at least 32 random characters.");
        foreach (var user in Users)
            PrinterConfig.RequireName(user.Name, "web.users");
    }

    public Access Access(TimeProvider clock) =>
        new(
            [.. Users.Select(user => new Account(user.Name, user.Role == "operator" ? Role.Operator : Role.Auditor, user.PasswordHash))],
            Hosts,
            ServiceConfig.Secret(SessionKey, "web.sessionKey"),
            clock
        )
        {
            IsExposed = IsExposed(),
        };

    private bool IsExposed() => EndPoint() is { } address && !IPAddress.IsLoopback(address.Address);
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record UserConfig(string Name, string Role, string PasswordHash);
