using Microsoft.Extensions.Hosting;

namespace VirtualPrinter.Service;

/// <summary>A host that something else stops leaves the process's signals alone.</summary>
internal sealed class GuestLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
