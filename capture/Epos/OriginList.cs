namespace VirtualPrinter.Capture;

/// <summary>The web origins whose pages may print. Empty admits all.</summary>
internal sealed class OriginList(IEnumerable<string?>? entries)
{
    private readonly string[] origins = [.. (entries ?? []).Select(Parse)];

    public bool AdmitsAll => origins.Length == 0;

    /// <summary>Who may print, for the banner and the Printers page.</summary>
    public string InWords =>
        AdmitsAll
            ? "Any web page that a browser lets reach this port can print and open the drawer. Name the till's with --epos-origin."
            : $"Only web pages from {string.Join(", ", origins)} can print.";

    public bool Admits(string origin) => AdmitsAll || origins.Contains(origin, StringComparer.OrdinalIgnoreCase);

    /// <summary>Spells an origin as browsers do: in ASCII, and without its scheme's usual port.</summary>
    private static string Parse(string? entry)
    {
        if (
            !Uri.TryCreate(entry, UriKind.Absolute, out var url)
            || url is not { Host.Length: > 0, UserInfo: "", PathAndQuery: "/", Fragment: "" }
        )
            throw new InputException(
                $"eposOrigins: \"{entry}\" is not an origin. Write a scheme and a host with no path, such as https://shop.example.com."
            );
        var host = url.HostNameType == UriHostNameType.IPv6 ? url.Host : url.IdnHost;
        return url.IsDefaultPort ? $"{url.Scheme}://{host}" : $"{url.Scheme}://{host}:{url.Port}";
    }
}
