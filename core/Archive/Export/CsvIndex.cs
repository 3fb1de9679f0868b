using System.Text;
using static VirtualPrinter.Archive.CsvCell;

namespace VirtualPrinter.Archive;

/// <summary>Jobs as CSV for a spreadsheet: UTF-8 with a byte order mark, CRLF, and no cell that is a formula.</summary>
internal sealed class CsvIndex : IDisposable
{
    private const string Header =
        "id,site,sequence,time_utc,time_local,time_zone,printer,transport,sender,kind,end,truncated,bytes,cuts,pulses,diagnostics,card,"
        + "sha256,hash,text_source,text,unproved,reread,fault";
    private const string FigureHeader = ",type,total,number,date,figures_source";

    private readonly StreamWriter output;
    private readonly TimeZoneInfo zone;

    public CsvIndex(Stream stream, TimeZoneInfo zone)
    {
        output = new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), 1 << 16, leaveOpen: true);
        this.zone = zone;
        output.Write(Header + FigureHeader + "\r\n");
    }

    public void Add(JobSummary job)
    {
        var figures = job.Figures;
        var hasFigures = figures is not { Type: null, Total: null, Number: null, Date: null };
        string[] cells =
        [
            Text(job.Id),
            Text(job.Site),
            $"{job.Sequence}",
            $"{job.Time:yyyy-MM-dd HH:mm:ss}",
            $"{TimeZoneInfo.ConvertTimeFromUtc(job.Time, zone):yyyy-MM-dd HH:mm:ss}",
            Text(zone.Id),
            Text(job.Printer),
            Text(job.Transport),
            Text(job.Sender),
            Text(job.Kind),
            Text(job.End),
            $"{job.Truncated}",
            $"{job.Length}",
            $"{job.Cuts}",
            $"{job.Pulses}",
            $"{job.Diagnostics.Count}",
            $"{job.Card}",
            Text(job.Sha256),
            Text(job.Hash),
            job.TextSource,
            Text(job.Text.TrimEnd()),
            string.Join(' ', job.Unproved.Except(["unforwarded"])),
            Text(RereadCell(job)),
            Text(job.Fault),
            figures.Type ?? "",
            figures.Total ?? "",
            Text(figures.Number),
            figures.Date ?? "",
            hasFigures ? figures.Source : "",
        ];
        output.Write(string.Join(',', cells) + "\r\n");
    }

    public void Add(Skipped job) => output.Write($"{Text(job.Id)}{Commas(Header)}{Text(job.Warning)}{Commas(FigureHeader)}\r\n");

    public void Dispose() => output.Dispose();

    private static string Commas(string header) => new(',', header.Count(','.Equals));

    private static string RereadCell(JobSummary job) =>
        job.RereadOfPdf is { } reread ? $"{reread} (the PDF; the text is as captured)" : $"{job.Reread}";
}
