using System.Runtime.InteropServices;

namespace VirtualPrinter.Service;

/// <summary>
/// The throw-away folder of <c>serve --temporary</c>. It takes the signals for as long as the folder exists, so that one
/// that comes while the service is starting or stopping leaves nothing behind either.
/// </summary>
internal sealed class TemporaryRun : IDisposable
{
    private static readonly PosixSignal[] Signals = [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly CancellationTokenSource stopping = new();
    private readonly List<PosixSignalRegistration> handlers;

    public TemporaryRun()
    {
        handlers = [.. Signals.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
        Folder = Directory.CreateTempSubdirectory("vprinter-").FullName;
    }

    public string Folder { get; }

    public CancellationToken Stopping => stopping.Token;

    public void Dispose()
    {
        if (Directory.Exists(Folder))
            Directory.Delete(Folder, recursive: true);
        handlers.ForEach(handler => handler.Dispose());
        stopping.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        _ = stopping.CancelAsync();
    }
}
