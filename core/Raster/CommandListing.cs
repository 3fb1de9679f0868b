using System.Text.RegularExpressions;

namespace VirtualPrinter.Raster;

/// <summary>A command in plain words, with what it drew. <paramref name="Settings"/> are those after it ran.</summary>
internal sealed record ListedCommand(int Offset, int Length, string Name, string Meaning, PrintSettings Settings)
{
    public CommandKind? Kind { get; init; }

    public Box? Box { get; set; }
}

/// <summary>A job's commands, which cover each of its bytes once.</summary>
internal sealed partial class CommandListing
{
    public List<ListedCommand> Commands { get; } = [];

    public void Add(int offset, Command command, Interpreter printer)
    {
        if (Commands.Count >= Limits.DisplayItems)
            return;
        var meaning = PluralAfterOne().Replace(printer.Meaning, "${singular}");
        Commands.Add(new(offset, command.Length, command.Kind.Name, meaning, printer.Settings) { Kind = command.Kind });
    }

    public void Finish(DisplayList list, int length)
    {
        if (Commands is [.., var last] && last.Offset + last.Length is var end && end < length)
            Commands.Add(new(end, length - end, "rest", $"Only the first {Limits.DisplayItems:N0} commands are listed", last.Settings));

        var offsets = Commands.ConvertAll(command => command.Offset);
        void Cover(int offset, Box box)
        {
            if (offsets.BinarySearch(offset) is >= 0 and var at)
                Commands[at].Box = Commands[at].Box?.Union(box) ?? box;
        }

        foreach (var item in list.Items.Where(item => item.IsDrawn))
            Cover(item.Source.Offset, item.Visible);
        foreach (var mark in list.Marks.Where(mark => mark.IsCut))
            Cover(mark.Offset, new(0, mark.Y, list.WidthDots, 0));
    }

    /// <summary>Handlers word every count in the plural. A size such as "8 x 1 dots" and a factor stay so.</summary>
    [GeneratedRegex(@"(?<![\d,.]|\d x )\b(?<singular>1 (?:dot|line|byte|time|row|column|unit|module|image|character))s\b(?! as )")]
    private static partial Regex PluralAfterOne();
}
