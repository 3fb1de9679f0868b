using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace VirtualPrinter.Service;

/// <summary>The log. It names jobs by number and never holds what they say.</summary>
internal static class Logging
{
    /// <summary>Lines are written on a thread of their own, and dropped rather than left to stall capture.</summary>
    /// <param name="dataFolder">Where the log's files go, if anywhere.</param>
    /// <param name="toStandardError">Leaves standard output to a program, and says only warnings: it may not drain the pipe.</param>
    public static Logger Create(string? dataFolder, bool toStandardError = false) =>
        new LoggerConfiguration()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .WriteTo.Async(sink =>
                sink.Console(
                    outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}",
                    restrictedToMinimumLevel: toStandardError ? LogEventLevel.Warning : LogEventLevel.Verbose,
                    standardErrorFromLevel: toStandardError ? LogEventLevel.Verbose : null
                )
            )
            .WriteTo.Async(sink =>
            {
                if (dataFolder is null)
                    return;
                PrivateFiles.CreateFolder(Path.Combine(dataFolder, "logs"));
                sink.File(
                    Path.Combine(dataFolder, "logs", "vprinter-.log"),
                    rollingInterval: RollingInterval.Day,
                    fileSizeLimitBytes: 10 << 20,
                    rollOnFileSizeLimit: true,
                    retainedFileCountLimit: 14,
                    buffered: true,
                    flushToDiskInterval: TimeSpan.FromSeconds(1),
                    hooks: new OwnerOnly()
                );
            })
            .CreateLogger();

    private sealed class OwnerOnly : Serilog.Sinks.File.FileLifecycleHooks
    {
        public override Stream OnFileOpened(string path, Stream underlyingStream, System.Text.Encoding encoding)
        {
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            return underlyingStream;
        }
    }
}
