namespace VirtualPrinter.Raster;

/// <summary>An item on a page, with what orders the page's text: the area that it was set in, and its baseline there.</summary>
internal readonly record struct Placed(Item Item, int AreaNumber, int Baseline);

/// <summary>
/// Takes the dots inside an area off a page. A character or symbol that loses half or more of its place leaves the text,
/// and what remains of it is only a picture. One eraser serves a whole job, so that its work has a bound.
/// </summary>
internal sealed class Eraser(LayoutReport report)
{
    private long steps;
    private bool hasGivenUp;

    private enum Fate
    {
        Readable,
        Unreadable,
        Gone,
    }

    /// <summary>Erases from the items at <paramref name="first"/> and after.</summary>
    public void Erase(List<Placed> page, int first, Box area)
    {
        if (hasGivenUp)
            return;
        var entries = page[first..];
        page.RemoveRange(first, entries.Count);
        steps += entries.Count;
        foreach (var entry in entries)
        {
            if (hasGivenUp || entry.Item.Visible.Intersect(area).IsEmpty())
                page.Add(entry);
            else
                AddWhatIsLeft(page, entry, area);
        }

        if (steps > Limits.ErasingSteps)
            GiveUp();
    }

    /// <summary>The parts of a box above, below, left and right of a hole.</summary>
    private static IEnumerable<Box> Around(Box box, Box area)
    {
        var hole = box.Intersect(area);
        if (hole.IsEmpty())
            return [box];
        Box[] sides =
        [
            box with { Height = hole.Y - box.Y },
            box with { Y = hole.Bottom(), Height = box.Bottom() - hole.Bottom() },
            hole with { X = box.X, Width = hole.X - box.X },
            hole with { X = hole.Right(), Width = box.Right() - hole.Right() },
        ];
        return sides.Where(side => !side.IsEmpty());
    }

    private static long DotsIn(Box box) => (long)box.Width * box.Height;

    private static Fate FateOf(Box place, Box[] remains)
    {
        var dotsLeft = remains.Sum(piece => DotsIn(piece.Intersect(place)));
        if (dotsLeft == 0)
            return Fate.Gone;
        return dotsLeft * 2 > DotsIn(place) ? Fate.Readable : Fate.Unreadable;
    }

    /// <summary>A barcode still scans while any strip of it keeps all its bars.</summary>
    private static Fate FateOf(Picture picture, Box[] remains)
    {
        bool CrossesAllBars(Box piece) => (picture.IsSideways ? piece.Height : piece.Width) == picture.UprightSize.Width;
        var stillScans = picture is SymbolPicture { Dots.Height: 1 } && remains.Any(CrossesAllBars);
        return stillScans ? Fate.Readable : FateOf(picture.Visible, remains);
    }

    private static Picture AsPicture(Item item)
    {
        var (dots, scaleX, scaleY) = item is Picture picture
            ? (picture.Dots, picture.ScaleX, picture.ScaleY)
            : (Rasterizer.DrawUpright((GlyphRun)item), 1, 1);
        return new(dots, scaleX, scaleY)
        {
            Box = item.Box,
            Turn = item.Turn,
            Clip = item.Clip,
            Red = item.Red,
            Source = item.Source,
        };
    }

    /// <summary>Cuts a run wherever the fate of its characters changes.</summary>
    private static IEnumerable<(Item Part, Fate Fate)> Split(GlyphRun run, Box[] remains)
    {
        var fates = Enumerable.Range(0, run.Characters.Count).Select(i => FateOf(run.CellOf(i).Intersect(run.Visible), remains)).ToList();
        var from = 0;
        for (var at = 1; at <= fates.Count; at++)
        {
            if (at < fates.Count && fates[at] == fates[from])
                continue;
            yield return (run.Slice(from, at - from), fates[from]);
            from = at;
        }
    }

    private void AddWhatIsLeft(List<Placed> page, Placed entry, Box area)
    {
        var item = entry.Item;
        var before = item.Remains ?? [item.Visible];
        var remains = before.SelectMany(piece => Around(piece, area)).ToArray();
        if (remains.Length == 0)
            return;
        steps += (long)remains.Length * (item is GlyphRun text ? text.Characters.Count : 1);
        if (remains.Length > Limits.ErasedPieces || steps > Limits.ErasingSteps)
        {
            GiveUp();
            page.Add(entry);
            return;
        }

        var parts = item is GlyphRun run ? Split(run, remains) : [(item, FateOf((Picture)item, remains))];
        foreach (var (part, fate) in parts)
        {
            if (fate == Fate.Gone)
                continue;
            var kept = fate == Fate.Readable ? part : AsPicture(part);
            kept.Remains = [.. remains.Select(piece => piece.Intersect(part.Box)).Where(piece => !piece.IsEmpty())];
            page.Add(entry with { Item = kept });
        }
    }

    private void GiveUp()
    {
        if (!hasGivenUp)
            report.AddLimit("The job erases parts of its pages too often; from here on CAN erases nothing.");
        hasGivenUp = true;
    }
}
