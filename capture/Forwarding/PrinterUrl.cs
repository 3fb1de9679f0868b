namespace VirtualPrinter.Capture;

/// <summary>Where a printer is: <c>tcp://HOST:PORT</c>, or <c>serial://PORT?baud=9600&amp;flow=rts-cts</c>.</summary>
internal sealed record PrinterUrl(string Text, string Name, int Port, LineSettings? Line)
{
    private const string SerialScheme = "serial:";
    private const int UsualPort = 9100;

    public static PrinterUrl Parse(string text, string what) =>
        text.StartsWith(SerialScheme, StringComparison.OrdinalIgnoreCase) ? ParseSerial(text, what) : ParseTcp(text, what);

    private static PrinterUrl ParseTcp(string text, string what)
    {
        var full = text.Contains("://", StringComparison.Ordinal) ? text : "tcp://" + text;
        if (!Uri.TryCreate(full, UriKind.Absolute, out var url) || url is not { Scheme: "tcp", AbsolutePath: "/" or "", Host.Length: > 0 })
            throw Bad(text, what, "is not a printer's address");
        return new(text, url.DnsSafeHost, url.Port > 0 ? url.Port : UsualPort, null);
    }

    private static PrinterUrl ParseSerial(string text, string what)
    {
        var parts = text[SerialScheme.Length..].Split('?', 2);
        var name = parts[0].StartsWith("//", StringComparison.Ordinal) ? parts[0][2..] : parts[0];
        var options = System.Web.HttpUtility.ParseQueryString(parts.ElementAtOrDefault(1) ?? "");
        if (options.AllKeys.Except(["baud", "parity", "dataBits", "stopBits", "flow"]).Any())
            throw Bad(text, what, "has an option other than baud, parity, dataBits, stopBits and flow");
        var line = new PrinterConfig
        {
            Baud = Number("baud", 9600),
            DataBits = Number("dataBits", 8),
            StopBits = Number("stopBits", 1),
            Parity = options["parity"] ?? "none",
            Flow = options["flow"] ?? "rts-cts",
        };
        if (name.Length == 0)
            throw Bad(text, what, "names no port");
        return new(text, name.StartsWith("dev/", StringComparison.Ordinal) ? "/" + name : name, 0, line.Line());

        int Number(string key, int usual)
        {
            if (options[key] is not { } value)
                return usual;
            return int.TryParse(value, out var number) ? number : throw Bad(text, what, $"has a {key} that is not a number");
        }
    }

    private static InputException Bad(string text, string what, string why) =>
        new($"{what}: \"{text}\" {why}. Write tcp://HOST:PORT or serial://PORT, with ?baud=19200 if needed.");
}
