using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>The options that several verbs share. Each set is made afresh, since an option belongs to one parse tree.</summary>
internal sealed class Flags
{
    public Option<string> Config { get; } = Text("--config", "FILE", "A JSON config file");

    public Option<string> Data { get; } = Text("--data", "DIR", "The folder that holds the archive");

    public Option<string> Central { get; } =
        Text("--central", "CONNECTION", "The centre's PostgreSQL connection, or env:NAME or file:PATH");

    public Option<string> Profile { get; } = Text("--profile", "NAME|FILE", "The printer model; generic-80 if absent");

    public Option<string> CodePage { get; } = Text("--code-page", "NAME", "The page that the printer starts in, such as cp866 or gbk");

    public Option<string> TimeZone { get; } = Text("--time-zone", "ZONE", "The zone of typed and shown times; the shop's if absent");

    public Option<string> TimestampCa { get; } =
        Text("--timestamp-ca", "FILE", "The root certificates (PEM or DER) to trust for timestamps, instead of this machine's");

    public Option<string> Site { get; } = Text("--site", "NAME", "The shop's name at the centre");

    public Option<string> Printer { get; } = Text("--printer", "NAME", "The printer's name");

    public Option<bool> MaskCards { get; } = Switch("--mask-cards", "Hide likely card numbers, and withhold those jobs' bytes");

    public Option<bool> Json { get; } = Switch("--json", "Print JSON");

    public static Option<string> Text(string name, string helpName, string description, params string[] aliases) =>
        new(name, aliases)
        {
            HelpName = helpName,
            Description = description,
            Validators =
            {
                result =>
                {
                    if (result.Tokens is [{ Value: "" }])
                        result.AddError($"{name} needs a value.");
                },
            },
        };

    public static Option<T?> Number<T>(string name, string helpName, string description)
        where T : struct, IParsable<T> =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                if (T.TryParse(result.Tokens[0].Value, null, out var value))
                    return value;
                result.AddError($"{name} takes a number, which \"{result.Tokens[0].Value}\" is not.");
                return null;
            },
        };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<T> Required<T>(Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static Argument<string?> Optional(string name, string description) =>
        new(name)
        {
            Description = description,
            Arity = ArgumentArity.ZeroOrOne,
            Validators = { RefuseUnknownOptions },
        };

    public static Argument<string[]> Many(string name, string description) =>
        new(name)
        {
            Description = description,
            Arity = ArgumentArity.ZeroOrMore,
            Validators = { RefuseUnknownOptions },
        };

    /// <summary>The config file, if any, with the shared flags laid over it.</summary>
    public ServiceConfig Configure(ParseResult parsed)
    {
        var config = ServiceConfig.Load(parsed.GetValue(Config));
        return config with
        {
            Data = parsed.GetValue(Data) ?? config.Data,
            TimeZone = parsed.GetValue(TimeZone) ?? config.TimeZone,
            TimestampCa = parsed.GetValue(TimestampCa) ?? config.TimestampCa,
            MaskCards = parsed.GetValue(MaskCards) || config.MaskCards,
        };
    }

    // The parser would take a mistyped option for a word or a file.
    private static void RefuseUnknownOptions(System.CommandLine.Parsing.ArgumentResult result)
    {
        if (result.Tokens.FirstOrDefault(token => token.Value is ['-', '-', >= 'a' and <= 'z', ..]) is { } option)
            result.AddError($"{option.Value} is not an option here.");
    }
}
