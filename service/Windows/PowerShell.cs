using System.Net.Sockets;
using System.Text;

namespace VirtualPrinter.Service;

/// <summary>What Windows offers only through PowerShell: print queues, device faults and firewall rules.</summary>
internal sealed class PowerShell(RunProgram run)
{
    private const string TextDriver = "Generic / Text Only";

    /// <summary>Adds a queue that sends raw bytes to a TCP port. Without SNMP, Windows does not mark it offline.</summary>
    public void AddQueue(string name, PrinterUrl to, string? driver)
    {
        var port = Quote($"VirtualPrinter_{to.Name}_{to.Port}");
        var addDriver = driver is null ? $"Add-PrinterDriver -Name {Quote(TextDriver)}\n" : "";
        var addPort =
            $"if (-not (Get-PrinterPort -Name {port} -ErrorAction SilentlyContinue)) "
            + $"{{ Add-PrinterPort -Name {port} -PrinterHostAddress {Quote(to.Name)} -PortNumber {to.Port} }}\n";
        var addPrinter = $"Add-Printer -Name {Quote(name)} -DriverName {Quote(driver ?? TextDriver)} -PortName {port}";
        Require($"The queue {name} cannot be added", addDriver + addPort + addPrinter);
    }

    // Get-Printer's own -Name would take wildcards.
    public void RemoveQueue(string name) =>
        Require(
            $"The queue {name} cannot be removed",
            $"$queue = Get-Printer | Where-Object Name -eq {Quote(name)}\n"
                + "if (-not $queue) { throw 'there is no such queue' }\n$queue | Remove-Printer"
        );

    /// <summary>Device Manager's problem codes for com0com's devices; 0 is none.</summary>
    public List<int> Com0comProblems() =>
        Numbers("Get-CimInstance Win32_PnPEntity -Filter \"Name LIKE '%com0com%'\" | ForEach-Object ConfigManagerErrorCode");

    public bool? FirewallAdmits(int port, ProtocolType protocol)
    {
        const int AnyProtocol = 256;
        var countRules =
            "@((New-Object -ComObject HNetCfg.FwPolicy2).Rules | "
            + "Where-Object { $_.Enabled -and $_.Direction -eq 1 -and $_.Action -eq 1 -and "
            + $"$_.Protocol -in {(int)protocol},{AnyProtocol} -and "
            + $"($_.LocalPorts -split ',' -contains '{port}' -or $_.ApplicationName -like '*vprinter.exe') }}).Count";
        return Numbers(countRules) is [var count] ? count > 0 : null;
    }

    // PowerShell ends a string at a curly quote too.
    private static string Quote(string text) =>
        $"'{string.Concat(text.Select(c => c is '\'' or (>= '\u2018' and <= '\u201B') ? $"{c}{c}" : $"{c}"))}'";

    private List<int> Numbers(string script) =>
        Run(script) is { ExitCode: 0 } result
            ? [.. result.Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => int.TryParse(line, out _)).Select(int.Parse)]
            : [];

    private void Require(string failure, string script)
    {
        if (Run(script) is { ExitCode: not 0 } result)
            throw new PortException(
                $"{failure}: {result.Output.ReplaceLineEndings(" ").Trim().TrimEnd('.')}. This needs an administrator's terminal."
            );
    }

    private ProgramResult Run(string script)
    {
        var guarded =
            "$ErrorActionPreference = 'Stop'; $ProgressPreference = 'SilentlyContinue'\n"
            + $"try {{\n{script}\n}} catch {{ $_.Exception.Message; exit 1 }}";
        var encoded = Convert.ToBase64String(Encoding.Unicode.GetBytes(guarded));
        var program = Path.Combine(Environment.SystemDirectory, "WindowsPowerShell", "v1.0", "powershell.exe");
        return run(program, ["-NoProfile", "-NonInteractive", "-EncodedCommand", encoded]);
    }
}
