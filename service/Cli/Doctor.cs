using System.Net;

namespace VirtualPrinter.Service;

/// <summary>Looks for the usual reasons why a till does not print. It changes nothing and contacts no other machine.</summary>
/// <param name="windows">Null where this is not Windows.</param>
internal sealed class Doctor(PowerShell? windows, Com0com? com0com)
{
    private const int UnsignedDriver = 52;

    public static Doctor OfThisMachine()
    {
        var shell = OperatingSystem.IsWindows() ? new PowerShell(Programs.Run) : null;
        return new(shell, Com0com.Find() is { } setupc ? new Com0com(setupc, Programs.Run) : null);
    }

    /// <summary>Every check, run inside the service, for the page and the command alike.</summary>
    public DoctorReport Report(ViewerContext viewer, ServiceConfig started)
    {
        var printers = viewer.Printers.Select(printer => printer.View());
        List<Finding> findings = [.. Examine(ViewerContext.Version, ServiceRoutes.HealthOf(viewer), printers)];
        if (viewer.Settings is { } settings && ConfigDrift.SinceStart(settings.View()) is { } drift)
            findings.Add(drift);
        findings.AddRange(ExamineMachine());
        return new(findings, started.Sources.File, new RunSettings(started, null).Values);
    }

    /// <summary>For a running service: its own account of its ports.</summary>
    public IEnumerable<Finding> Examine(ServiceInfo info, IEnumerable<PrinterView> printers) =>
        Examine(info.Version, info.Health, printers);

    public IEnumerable<Finding> Examine(string version, Health health, IEnumerable<PrinterView> printers) =>
        [
            new(Severity.Ok, $"The service is running, version {version}."),
            .. health.Problems.Concat(health.Warnings).Select(problem => new Finding(Severity.Problem, problem)),
            .. printers.SelectMany(printer =>
                (IEnumerable<Finding>)
                    [
                        new(printer.Online ? Severity.Ok : Severity.Problem, $"Printer {printer.Name} is {printer.Status}."),
                        .. printer
                            .Ports.Where(port => port.Fault is null)
                            .SelectMany(port =>
                                IPEndPoint.TryParse(port.Address, out var address)
                                    ? Reach(new(port.Transport, address))
                                    : [new(Severity.Ok, $"The port {port.Address} is open.")]
                            ),
                        .. printer
                            .Ports.Where(port => port.Note is not null)
                            .Select(port => new Finding(Severity.Note, $"On {port.Transport}: {port.Note}")),
                        .. printer.Counters["refused_connections"] > 0
                            ? [new Finding(Severity.Note, "Connections were refused. The viewer's Traffic page says why.")]
                            : Array.Empty<Finding>(),
                        .. printer.Counters["unanswered_queries"] > 0
                            ?
                            [
                                new Finding(
                                    Severity.Note,
                                    $"A till sent queries that {printer.Profile} does not answer. "
                                        + "The Traffic page names a profile that would."
                                ),
                            ]
                            : Array.Empty<Finding>(),
                    ]
            ),
        ];

    /// <summary>With no service running: whether it could open the ports that it would use.</summary>
    public IEnumerable<Finding> Examine(ServiceConfig config)
    {
        yield return new(Severity.Note, "The service is not running on this data folder.");
        foreach (var printer in config.Printers)
        {
            foreach (var finding in Listener.Of(printer).SelectMany(listener => Busy(listener) is { } busy ? [busy] : Reach(listener)))
                yield return finding;
            if (printer.EposEndPoint() is not null)
                yield return new(Severity.Note, $"On {EposService.Transport}: {new OriginList(printer.EposOrigins).InWords}");
            if (printer.Serial is { } name)
                yield return Try(() => new SerialLine(name, printer.Line()).Dispose())
                    ?? new(Severity.Ok, $"The serial port {name} is free.");
        }

        if (config.Web.EndPoint() is { } web && Busy(new("web", web)) is { } taken)
            yield return taken;
    }

    public IEnumerable<Finding> ExamineMachine()
    {
        yield return new(
            Severity.Ok,
            $"Serial ports: {string.Join(", ", System.IO.Ports.SerialPort.GetPortNames().Order().DefaultIfEmpty("none"))}."
        );
        yield return Tesseract.Find() is null
            ? new(Severity.Note, "Tesseract is not installed, so jobs that are only pictures cannot be searched.")
            : new(Severity.Ok, "Tesseract is installed.");
        if (windows is null)
            yield return new(
                Severity.Note,
                "com0com is a Windows driver and is not needed here: `serve --pty` makes a virtual serial port."
            );
        else if (com0com is null)
            yield return new(Severity.Note, $"{Com0com.Missing} A till that prints over the network does not need it.");
        else if (windows.Com0comProblems().Where(code => code != 0).Distinct().ToList() is not [] and var codes)
        {
            foreach (var code in codes)
            {
                yield return new(
                    Severity.Problem,
                    code == UnsignedDriver
                        ? "Windows refuses the com0com driver's signature (Code 52), as Secure Boot does with 3.0.0.0. "
                            + "Uninstall it and install the signed 2.2.2.0, or use another COM pair or the network."
                        : $"A com0com device has problem Code {code}. See Device Manager."
                );
            }
        }
        else
            yield return new(Severity.Ok, "com0com is installed, and Windows reports no problem with it.");
    }

    private static Finding? Try(Action open)
    {
        try
        {
            open();
            return null;
        }
        catch (PortException e)
        {
            return new(Severity.Problem, e.Message);
        }
    }

    private static Finding? Busy(Listener listener) => listener.WhyUnusable() is { } reason ? new(Severity.Problem, reason) : null;

    private IEnumerable<Finding> Reach(Listener listener)
    {
        var address = listener.Address;
        var name = listener.Transport == "tcp" ? $"{address}" : $"{listener.Transport} {address}";
        if (listener.Transport == SnmpAgent.Transport && address.Port != SnmpAgent.UsualPort)
            yield return new(Severity.Note, $"{name}: Windows and CUPS ask only on port {SnmpAgent.UsualPort}.");
        if (IPAddress.IsLoopback(address.Address))
        {
            var advice = listener.FollowsRawPort
                ? "It follows the address of --tcp."
                : $"For a till elsewhere, listen on 0.0.0.0:{address.Port} (\"The network\" in the printer's settings).";
            yield return new(Severity.Note, $"{name}: {address.Reach()}. {advice}");
            yield break;
        }

        yield return new(Severity.Ok, $"{name}: {address.Reach()}.");
        if (windows?.FirewallAdmits(address.Port, listener.Protocol) == false)
            yield return new(
                Severity.Problem,
                $"No Windows Firewall rule admits port {address.Port}. Run: netsh advfirewall firewall add rule "
                    + $"name=VirtualPrinter dir=in action=allow protocol={WindowsSetup.NameOf(listener.Protocol)} localport={address.Port}"
            );
    }
}
