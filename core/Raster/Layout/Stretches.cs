namespace VirtualPrinter.Raster;

/// <summary>Draws what spans a stretch of the roll, once the stretch has ended.</summary>
internal sealed class Stretches
{
    private readonly Dictionary<int, (BeginRule Rule, int Top)> rules = [];
    private (int Top, int FirstItem)? turn;

    public void Apply(StretchOperation operation, Roll roll)
    {
        switch (operation)
        {
            case BeginRule rule:
                rules.TryAdd(rule.X, (rule, roll.Y));
                break;
            case EndRule end when rules.Remove(end.X, out var open) && roll.Y > open.Top:
                var box = new Box(end.X, open.Top - roll.Y, open.Rule.WidthDots, roll.Y - open.Top);
                roll.Add(new Picture(null, 1, 1) { Box = box, Source = open.Rule.Source });
                break;
            case BeginTurn:
                turn ??= (roll.Y, roll.List.Items.Count);
                break;
            case EndTurn when turn is var (top, firstItem):
                foreach (var item in roll.List.Items.Skip(firstItem))
                    TurnRound(item, new(0, top, roll.List.WidthDots, roll.Y - top));
                turn = null;
                break;
        }
    }

    private static void TurnRound(Item item, Box stretch)
    {
        Box Turned(Box box) => box with { X = stretch.Right() - box.Right(), Y = stretch.Y + stretch.Bottom() - box.Bottom() };
        item.Box = Turned(item.Box);
        if (item.Clip is { } clip)
            item.Clip = Turned(clip);
        if (item.Remains is { } remains)
            item.Remains = Array.ConvertAll(remains, Turned);
        item.Turn = item.Turn switch
        {
            Turn.None => Turn.UpsideDown,
            Turn.UpsideDown => Turn.None,
            Turn.Clockwise => Turn.Anticlockwise,
            _ => Turn.Clockwise,
        };
    }
}
