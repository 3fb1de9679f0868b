using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>The text as it was sent, with wrapped lines whole again, and for each character its place on the paper.</summary>
internal sealed class RunningText
{
    private readonly List<(Item? Item, int Index)> places = [];

    /// <param name="list">The paper.</param>
    /// <param name="afterReturns">The texts that follow a CR which the printer ignored. Each begins a word.</param>
    public RunningText(DisplayList list, IReadOnlySet<Character[]>? afterReturns = null)
    {
        var text = new StringBuilder();
        void Add(char character, Item? item = null, int index = 0)
        {
            text.Append(character);
            places.Add((item, index));
        }

        foreach (var line in PlainText.Rows(list))
        {
            if (line[0] is GlyphRun { Wrapped: true })
                Joints.Add(text.Length);
            else
                Add('\n');
            int? end = null;
            foreach (var item in line)
            {
                var followsReturn = item is GlyphRun { Characters: { Offset: 0, Array: { } sent } } && afterReturns?.Contains(sent) == true;
                if (followsReturn)
                    Joints.Add(text.Length);
                if (followsReturn || (end is not null && item.Reading.Dots != end))
                    Add(' ');
                end = item.Reading.Dots + (item is GlyphRun own ? own.Characters.Count * own.Style.Advance : 0);
                if (item is SymbolPicture symbol)
                    foreach (var (i, character) in symbol.Payload.Index())
                        Add(character, item, i);
                else
                    foreach (var (i, character) in ((GlyphRun)item).Characters.Index())
                        Add(character.CodePoint > char.MaxValue ? ' ' : (char)character.CodePoint, item, i);
            }
        }

        Text = text.ToString();
    }

    public string Text { get; }

    /// <summary>Where the printer broke a line, or ran two together.</summary>
    private List<int> Joints { get; } = [];

    /// <summary>The lines that have such a joint, so that search finds their words as they were sent.</summary>
    public string BrokenLines()
    {
        var lines = new StringBuilder();
        var end = 0;
        foreach (var joint in Joints)
        {
            if (joint < end || joint == 0)
                continue;
            var start = Text.LastIndexOf('\n', joint - 1) + 1;
            end = Text.IndexOf('\n', joint) is >= 0 and var next ? next : Text.Length;
            lines.Append(Text, start, end - start).Append('\n');
        }

        return lines.ToString();
    }

    /// <summary>The boxes that a stretch of the text covers, one for each item.</summary>
    public IEnumerable<Box> BoxesOf(Range range) =>
        places[range]
            .Where(place => place.Item is { IsDrawn: true })
            .GroupBy(place => place.Item!)
            .Select(group =>
                group.Key is GlyphRun run ? run.CellOf(group.First().Index).Union(run.CellOf(group.Last().Index)) : group.Key.Box
            );
}
