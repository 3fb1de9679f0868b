using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace VirtualPrinter.Tests;

internal static class RenderSuite
{
    public static Task Run()
    {
        BenchmarkRunner.Run<Rendering>(
            ManualConfig
                .CreateMinimumViable()
                .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(4).WithIterationCount(25))
                .WithArtifactsPath(Path.Combine(Tools.Repository, "artifacts", "benchmarks"))
        );
        using var scratch = new Scratch();
        var peak = Tools
            .Try(
                "time",
                [
                    "-f",
                    "%M",
                    "dotnet",
                    Path.Combine(AppContext.BaseDirectory, "vprinter.dll"),
                    "render",
                    scratch.Write("a.bin", Jobs.Sale(1, 40)),
                    "-o",
                    scratch["a.png"],
                ]
            )
            .Errors;
        Measure.Report("Cold render, peak resident", double.Parse(peak) * 1024 / 1e6, "MB", "< 80");
        return Task.CompletedTask;
    }
}

[MemoryDiagnoser(displayGenColumns: false)]
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class Rendering
{
    private readonly byte[] text = Jobs.Sale(1, 40);
    private readonly byte[] oneMetre = Jobs.Sale(1, 266);
    private readonly byte[] tenMetres = Jobs.Sale(1, 2660);
    private readonly byte[] raster;
    private readonly byte[] dots;
    private readonly byte[] starText;
    private readonly byte[] starRows;

    public Rendering()
    {
        // The same receipt as a driver sends it: strips of 24 rows.
        var bitmap = Rasterizer.Draw(Receipt.Render(text).List).Black;
        dots = bitmap.Bits[..(bitmap.Stride * bitmap.Height)];
        raster =
        [
            .. dots.Chunk(72 * 24).SelectMany(strip => (byte[])[0x1D, 0x76, 0x30, 0, 72, 0, (byte)(strip.Length / 72), 0, .. strip]),
            0x1D,
            0x56,
            0,
        ];

        // And for Star's printers: its lines as text, and its dots a row at a time.
        starText = [.. "\e@"u8, .. Encoding.ASCII.GetBytes(Receipt.Render(text).Text.Replace("\f", "")), .. "\ed3"u8];
        starRows = Star.OwnPages.AsRows(bitmap);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("PNG")]
    public long DeflateAlone()
    {
        var output = new MemoryStream();
        using (var zlib = new ZLibStream(output, Scanlines.Level, leaveOpen: true))
            zlib.Write(dots);
        return output.Length;
    }

    [Benchmark, BenchmarkCategory("PNG")]
    public byte[] FortyLines() => Receipt.Render(text).ToPng();

    [Benchmark, BenchmarkCategory("PNG")]
    public byte[] RasterStrips() => Receipt.Render(raster).ToPng();

    [Benchmark, BenchmarkCategory("PNG")]
    public byte[] StarFortyLines() => Receipt.Render(starText, "tsp650").ToPng();

    [Benchmark, BenchmarkCategory("PNG")]
    public byte[] StarRasterRows() => Receipt.Render(starRows, "tsp100").ToPng();

    [Benchmark(Baseline = true), BenchmarkCategory("Decode")]
    public byte[] Sha256() => SHA256.HashData(raster);

    [Benchmark, BenchmarkCategory("Decode")]
    public int ScanDecodeAndSplit()
    {
        var (scanner, jobs) = (new RealTimeScanner(), 0);
        var splitter = new JobSplitter(Streams.PowerOn(), null, _ => jobs++);
        for (int at = 0, length; at < raster.Length; at += length)
            splitter.Write(raster.AsSpan(at, length = scanner.Scan(raster.AsSpan(at), out _)));
        splitter.End(JobEnd.Close);
        return jobs;
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Length")]
    public byte[] OneMetre() => Receipt.Render(oneMetre).ToPng();

    [Benchmark, BenchmarkCategory("Length")]
    public byte[] TenMetres() => Receipt.Render(tenMetres).ToPng();
}
