using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.Service;

/// <summary>Tesseract gave no result. The message is a clause with the cause.</summary>
internal sealed class OcrException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Reads the text in a picture with the Tesseract program.</summary>
internal sealed class Tesseract(string program, string language)
{
    // Tesseract refuses pictures over 32,767 pixels tall, and reads best with a margin.
    private const int StripDots = 8000;
    private const int GapSearchDots = 200;
    private const int MarginDots = 16;
    private const int MostOutputBytes = 1 << 20;

    /// <summary>How long one strip of a picture may take.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    public static string? Find() =>
        Programs.Find("tesseract", Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "Tesseract-OCR"));

    /// <summary>Reads a picture that is known to hold text, to tell a broken Tesseract from a picture that it cannot take.</summary>
    /// <exception cref="OcrException">Tesseract is broken.</exception>
    public async Task ReadSample(CancellationToken cancel)
    {
        var sample = Receipt.Render("TOTAL 1234567890\n"u8.ToArray(), Profile.DefaultName);
        if (string.IsNullOrWhiteSpace(await Read(sample.List, cancel)))
            throw new OcrException("Tesseract finds no text in a sample that has some");
    }

    /// <exception cref="OcrException">Tesseract failed, on this picture or altogether.</exception>
    public async Task<string> Read(DisplayList list, CancellationToken cancel)
    {
        var ink = Rasterizer.Draw(list);
        var text = "";
        for (var top = 0; top < ink.Black.Height;)
        {
            var bottom = StripBottom(ink.Black, top);
            var strip = new Bitmap(ink.Black.Width + (2 * MarginDots), bottom - top + (2 * MarginDots));
            foreach (var plane in new[] { ink.Black, ink.Red }.OfType<Bitmap>())
                strip.Paste(plane, MarginDots, MarginDots - top, new(MarginDots, MarginDots, plane.Width, bottom - top));
            text += await Run(PngWriter.Write(new(strip, null), strip.Bounds(), list.Dpi), cancel);
            top = bottom;
        }

        return string.Concat(text.Take(Limits.Characters).Where(c => c == '\n' || !(char.IsControl(c) || char.IsSurrogate(c))));
    }

    /// <summary>A strip ends at a blank row if one is near, so that no line of text is cut in two.</summary>
    private static int StripBottom(Bitmap picture, int top)
    {
        var lowest = top + StripDots;
        if (lowest >= picture.Height)
            return picture.Height;
        for (var y = lowest; y > lowest - GapSearchDots; y--)
            if (!picture.Row(y).ContainsAnyExcept((byte)0))
                return y;
        return lowest;
    }

    private static async Task Feed(Process process, byte[] png)
    {
        await using var input = process.StandardInput.BaseStream;
        try
        {
            process.PriorityClass = ProcessPriorityClass.Idle;
        }
        catch (Win32Exception)
        {
            // It reads as well at any priority.
        }

        await input.WriteAsync(png);
    }

    private static async Task<byte[]> Collect(StreamReader output, CancellationToken cancel)
    {
        var all = new MemoryStream();
        var buffer = new byte[4096];
        while (await output.BaseStream.ReadAsync(buffer, cancel) is > 0 and var count)
            if (all.Length <= MostOutputBytes)
                all.Write(buffer, 0, count);
        return all.ToArray();
    }

    private static bool IsText(byte[] output) =>
        output.Length <= MostOutputBytes && Utf8.IsValid(output) && output.All(b => b >= ' ' || char.IsWhiteSpace((char)b));

    private async Task<string> Run(byte[] png, CancellationToken cancel)
    {
        using var process = Start();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        var output = Collect(process.StandardOutput, limit.Token);
        var errors = Collect(process.StandardError, limit.Token);
        try
        {
            await Feed(process, png).WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(output, errors, process.WaitForExitAsync(limit.Token)).WaitAsync(limit.Token);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            cancel.ThrowIfCancellationRequested();
            throw new OcrException($"Tesseract did not finish in {Patience.TotalSeconds:0} seconds");
        }

        return Judge(process.ExitCode, await output, Encoding.UTF8.GetString(await errors));
    }

    private Process Start()
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(program, ["stdin", "stdout", "--psm", "6", "-l", language])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    Environment = { ["OMP_THREAD_LIMIT"] = "1" },
                }
            )!;
        }
        catch (Win32Exception e)
        {
            throw new OcrException($"Tesseract cannot be started ({e.Message})", e);
        }
    }

    private string Judge(int exitCode, byte[] output, string errors)
    {
        // With one of several languages missing, it complains, reads with the rest and exits with 0.
        var missing = language.Split('+').Where(name => errors.Contains($"Failed loading language '{name}'", StringComparison.Ordinal));
        if (missing.FirstOrDefault() is { } lacking)
            throw new OcrException($"Tesseract lacks the language {lacking}");
        if (exitCode != 0)
            throw new OcrException($"Tesseract failed or was killed, with exit code {exitCode}");
        if (!IsText(output))
            throw new OcrException("Tesseract's output is not text");
        return Encoding.UTF8.GetString(output);
    }
}
