using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace VirtualPrinter.Tests;

/// <summary>Measures figures on receipts that the organisers and annotators of ICDAR 2019 SROIE transcribed and labelled.</summary>
public sealed partial class RealReceiptTests(ITestOutputHelper output)
{
    /// <summary>The file names no shops. Joining receipts that share this much of their words gives 90 groups for its 91.</summary>
    private const int SameShopPercent = 55;

    private static readonly Lazy<List<Labelled>> Receipts = new(Load);

    private sealed record Labelled(string Id, string[] Lines, string Total, DateOnly? Date, bool IsHeldOut);

    private static List<Labelled> Load()
    {
        var all = File.ReadLines(Path.Combine(Tools.ReceiptsFolder, "sroie.jsonl"))
            .Select(line => JsonSerializer.Deserialize<Labelled>(line, JsonSerializerOptions.Web)!)
            .ToList();
        var words = all.ConvertAll(each => Word().Matches(string.Join(' ', each.Lines)).Select(word => word.Value).ToHashSet());
        var shops = Enumerable.Range(0, all.Count).ToArray();
        for (var i = 0; i < all.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var shared = words[i].Count(words[j].Contains);
                if (100 * shared >= SameShopPercent * (words[i].Count + words[j].Count - shared))
                    shops.AsSpan().Replace(Math.Max(shops[i], shops[j]), Math.Min(shops[i], shops[j]));
            }
        }

        return [.. all.Select((each, i) => each with { IsHeldOut = IsOneInThree(all[shops[i]].Id) })];
    }

    private static bool IsOneInThree(string id) => SHA256.HashData(Encoding.UTF8.GetBytes(id))[0] % 3 == 0;

    [GeneratedRegex("[A-Z]{3,}")]
    private static partial Regex Word();

    /// <summary>With no columns, the text is read as it stands. Otherwise a printer of that width prints it first.</summary>
    private static string Paper(Labelled receipt, int? columns)
    {
        var text = string.Join('\n', receipt.Lines) + "\n";
        if (columns is not { } count)
            return text;
        const int ColumnDots = 12;
        var dots = count * ColumnDots;
        byte[] setWidth = [0x1D, (byte)'W', (byte)dots, (byte)(dots >> 8)];
        return Receipt.Render([.. setWidth, .. Encoding.ASCII.GetBytes(text)]).Text;
    }

    [TheoryWith(Tools.Receipts)]
    [InlineData(true, null)]
    [InlineData(true, 48)]
    [InlineData(true, 42)]
    [InlineData(false, null)]
    [InlineData(false, 48)]
    [InlineData(false, 42)]
    public void Totals_and_dates_are_right(bool isHeldOut, int? columns)
    {
        var read = Receipts
            .Value.Where(each => each.IsHeldOut == isHeldOut)
            .Select(each => (Label: each, Figures: FigureReader.Read(Paper(each, columns), Jobs.Noon)))
            .ToList();

        // The labels differ on a refund's sign.
        var totals = read.FindAll(each => each.Figures.Total is not null);
        var right = totals.Count(each =>
            Math.Abs(each.Figures.Total!.Value) == Math.Abs(decimal.Parse(each.Label.Total, CultureInfo.InvariantCulture))
        );
        var wrong = totals.Count - right;
        var dated = read.FindAll(each => each.Label.Date is not null);
        var rightDates = dated.Count(each => each.Figures.Date == each.Label.Date);
        output.WriteLine($"{read.Count} receipts: {right} totals right, {wrong} wrong; {rightDates} of {dated.Count} dates right");

        Assert.NotEmpty(read);
        Assert.InRange(right, 0.95 * read.Count, read.Count);
        Assert.InRange(wrong, 0, 0.02 * read.Count);
        Assert.InRange(rightDates, 0.95 * dated.Count, dated.Count);
    }
}
