using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>setup: runs <see cref="WindowsSetup"/>.</summary>
internal sealed class SetupCommand(Terminal terminal)
{
    // The MSI passes every property, set or not, so these take an empty value, which means "leave it".
    private readonly Option<string> profile = new("--profile") { Description = "The printer model" };
    private readonly Option<string> listen = new("--tcp") { Description = "Where tills connect; 0.0.0.0:9100 also opens the firewall" };
    private readonly Option<string> serial = new("--serial") { Description = "A COM port to listen on, or off" };
    private readonly Option<bool> remove = Flags.Switch("--remove", "Remove the firewall rules; the archive and the config stay");

    public Verb Define() =>
        new("setup", "Configure the installed Windows service (as administrator); the installer runs this")
        {
            Examples = ["setup --tcp 0.0.0.0:9100 --profile tp820", "setup --serial COM6"],
            Parts = [profile, listen, serial, remove],
            Run = Run,
        };

    private int Run(ParseResult parsed)
    {
        if (!OperatingSystem.IsWindows())
            throw new InputException("This is for the Windows service. On Linux, edit /etc/vprinter/vprinter.json.");
        var setup = new WindowsSetup(ServiceConfig.SystemFolder, Programs.Run);
        if (parsed.GetValue(remove))
        {
            setup.OpenFirewall([]);
            terminal.Out.WriteLine("The firewall rules are removed.");
        }
        else
        {
            setup.Apply(parsed.GetValue(profile), parsed.GetValue(listen), parsed.GetValue(serial));
            terminal.Out.WriteLine($"{setup.ConfigPath} is ready. Restart the {WindowsSetup.ServiceName} service to use it.");
        }

        return ExitCode.Ok;
    }
}
