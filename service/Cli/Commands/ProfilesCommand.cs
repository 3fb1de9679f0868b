using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>profiles: the models that a printer can be.</summary>
internal sealed class ProfilesCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string?> profile = Flags.Optional("profile", "A name or a file: check it and print it in full");
    private readonly Option<bool> codePages = Flags.Switch("--code-pages", "List the names that --code-page takes");

    public Verb Define() =>
        new("profiles", "List the printer models, or show one")
        {
            Examples = ["profiles", "profiles tp820 > my-printer.json", "profiles my-printer.json"],
            Parts = [profile, codePages, flags.Json],
            Run = Run,
        };

    private static string Describe(Profile model)
    {
        var columns = model.WidthDots / model.ColumnDots;
        return $"{model.Name,-11} {model.WidthDots} dots  {model.Dpi} dpi  {columns} columns  {model.Description}";
    }

    private int Run(ParseResult parsed)
    {
        var indented = new JsonSerializerOptions(JobSummary.Json) { WriteIndented = true };
        if (parsed.GetValue(codePages))
            terminal.Out.WriteLine(string.Join(Environment.NewLine, CodePages.Names));
        else if (parsed.GetValue(profile) is { } name)
            terminal.Out.WriteLine(JsonSerializer.Serialize(BuiltIn.Profiles.Load(name), indented));
        else if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(BuiltIn.Profiles.All, indented));
        else
            terminal.Out.WriteLine(string.Join(Environment.NewLine, BuiltIn.Profiles.All.Select(Describe)));
        return ExitCode.Ok;
    }
}
