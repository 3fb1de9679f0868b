using System.IO.Compression;

namespace VirtualPrinter.Tests;

/// <summary>A stored receipt's picture, as a client on a kept connection gets it.</summary>
internal static class HttpSuite
{
    private const int Rounds = 2000;

    /// <summary>The runtime takes this many requests to finish optimising the service's code.</summary>
    private const int WarmingRequests = 6000;
    private const string Picture = "api/jobs/1/png";

    public static async Task Run()
    {
        using var scratch = new Scratch();
        using var server = Server.Printer(scratch["data"]);
        var sale = Jobs.Sale(1, 40);
        using var imported = await server.Http.PostAsync("api/import?format=binary", new ByteArrayContent(sale));
        imported.EnsureSuccessStatusCode();

        var bitmap = Rasterizer.Draw(Receipt.Render(sale).List).Black;
        var dots = bitmap.Bits[..(bitmap.Stride * bitmap.Height)];
        double Deflate() =>
            Measure.Milliseconds(() =>
            {
                using var zlib = new ZLibStream(new MemoryStream(), new ZLibCompressionOptions { CompressionLevel = 6 });
                zlib.Write(dots);
            });

        var warming = Enumerable.Range(0, WarmingRequests).Select(_ => server.Get(Picture)).ToList();
        Measure.Report("The first 100 requests", warming.Take(100).Median(), "ms", "none");
        var picture = Measure.ByTurns(Rounds, () => server.Get(Picture), Deflate);
        Measure.Report("40 lines through /png, against zlib level 6", picture, "ms", "< 1 ms, or ratio < 1");

        // Where that time goes.
        var drawing = Measure.ByTurns(Rounds, () => Measure.Milliseconds(() => Receipt.Render(sale).ToPng()), Deflate);
        Measure.Report("The library's drawing alone", drawing, "ms", "none");
        var fetching = Measure.ByTurns(Rounds, () => server.Get("api/jobs/1/raw"), Deflate);
        Measure.Report("/raw, which is all but the drawing", fetching, "ms", "none");
    }
}
