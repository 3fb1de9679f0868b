using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;

namespace VirtualPrinter.Viewer;

/// <summary>What the viewer shows and controls. Its host fills this in; a read-only viewer has only a reader.</summary>
internal sealed class ViewerContext(JobReader? reader)
{
    public const string ShopsZone = "the shop's zone";

    public static string Version { get; } =
        typeof(ViewerContext).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public JobReader Reader => reader ?? throw new InvalidOperationException("This viewer relays its requests.");

    /// <summary>In place of a reader: answers every route that needs a role from somewhere else.</summary>
    public Func<Call, Task>? Relay { get; init; }

    /// <summary>The list is replaced when a printer is added or removed, and never changed.</summary>
    public IReadOnlyList<IPrinter> Printers { get; set; } = [];

    /// <summary>Null unless the host is a service with printers.</summary>
    public IPrinterSettings? Settings { get; set; }

    public EventHub Events { get; init; } = new();

    public Access Access { get; init; } = new([], [], null, TimeProvider.System);

    /// <summary>Of every time that is shown, date that is typed and day that is reported. For a bundle it is the bundle's.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Local;

    /// <summary>Why it is that zone, in a few words.</summary>
    public string ZoneNote { get; init; } = ShopsZone;

    /// <summary>What timestamps are trusted by; the machine's roots if null.</summary>
    public X509Certificate2Collection? TimestampRoots { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>This shop's name at the centre.</summary>
    public string? Site { get; init; }

    public Func<CentralStatus?> Central { get; init; } = () => null;

    /// <summary>What the host's background work wants an operator to know.</summary>
    public Func<IEnumerable<string>> Warnings { get; init; } = () => [];

    /// <summary>Why a picture has no OCR text yet.</summary>
    public Func<string> NoOcrReason { get; init; } = () => "OCR had not read it.";

    /// <summary>By printer.</summary>
    public ConcurrentDictionary<string, MissedJobs> Missed { get; } = new();

    /// <summary>Looks for reasons why a till cannot print; null where there are no printers.</summary>
    public Func<ViewerContext, DoctorReport>? Doctor { get; init; }

    public LocalArchive? Local => reader?.Store as LocalArchive;

    public LocalArchive Writable =>
        Local is { IsReadOnly: false } archive
            ? archive
            : throw new ApiException(StatusCodes.Status409Conflict, "This viewer is read-only.");

    public DateTime UtcNow => Clock.GetUtcNow().UtcDateTime;

    /// <summary>The zone that a request names, or else the service's.</summary>
    public TimeZoneInfo ZoneOr(string? named) => named is null || named == Zone.Id ? Zone : Dates.Zone(named);

    public IPrinter Printer(string? name) =>
        Printers.FirstOrDefault(printer => PrinterName.Same(printer.Name, name))
        ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no printer named \"{name}\".");
}

internal sealed record CentralStatus(string Site, long Backlog, string? Fault, bool Forked);

/// <summary>A request is refused, with this status and this reason.</summary>
internal sealed class ApiException(int status, string message) : Exception(message)
{
    public int Status => status;
}
