using System.CommandLine;
using System.ComponentModel;
using System.Reflection;

namespace VirtualPrinter.Service;

/// <summary>The flags that say where to look and which jobs to take, as the API's parameters of the same names.</summary>
internal sealed class SearchFlags(Flags flags)
{
    private static readonly string[] SwitchNames = ["pulse", "diagnostics", "card", "unforwarded", "unread"];

    private readonly Argument<string[]> words = Flags.Many("words", JobFilters.SearchHelp);
    private readonly Option<string> search = Flags.Text("--search", "WORDS", "The same as words", "-q", "--query");
    private readonly Option<string>[] values =
    [
        .. Described("sender", "kind", "from", "to", "ids")
            .Select(p => Flags.Text("--" + p.Name, p.Name.ToUpperInvariant(), p.Meaning)),
        flags.Printer,
        flags.Site,
    ];
    private readonly Option<bool>[] switches =
    [
        .. Described(SwitchNames).Select(p => Flags.Switch("--" + p.Name, p.Meaning.Replace("true for jobs", "Only jobs").Split(',')[0])),
    ];

    public System.CommandLine.Symbol[] All =>
        [words, search, .. values, .. switches, flags.Data, flags.Central, flags.Config, flags.TimeZone, flags.MaskCards];

    public IEnumerable<(string Name, string? Value)> Parameters(ParseResult parsed) =>
        [
            ("q", string.Join(' ', [.. parsed.GetValue(words) ?? [], parsed.GetValue(search)]).Trim()),
            ("tz", parsed.GetValue(flags.TimeZone)),
            ("mask", parsed.GetValue(flags.MaskCards) ? "true" : null),
            .. values.Select(option => (option.Name[2..], parsed.GetValue(option))),
            .. switches.Select(option => (option.Name[2..], parsed.GetValue(option) ? "true" : null)),
        ];

    public Task<ApiClient> Connect(ParseResult parsed, Terminal terminal)
    {
        var config = flags.Configure(parsed);
        return ApiClient.Connect(Source.Of(config, parsed.GetValue(flags.Central)), config, terminal);
    }

    private static IEnumerable<(string Name, string Meaning)> Described(params string[] names) =>
        from filter in typeof(JobFilters).GetProperties()
        let name = filter.Name.ToLowerInvariant()
        where names.Contains(name)
        select (name, filter.GetCustomAttribute<DescriptionAttribute>()!.Description);
}
