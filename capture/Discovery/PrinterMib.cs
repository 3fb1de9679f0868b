using System.Net;
using static VirtualPrinter.Capture.SnmpValues;

namespace VirtualPrinter.Capture;

/// <summary>
/// A printer at one moment as SNMP objects: the system group (RFC 3418), host resources (RFC 2790), the Printer MIB (RFC 3805)
/// and the port monitor's (PWG 5107.1).
/// </summary>
internal sealed class PrinterMib
{
    private const string SystemGroup = "1.3.6.1.2.1.1";
    private const string Devices = "1.3.6.1.2.1.25.3";
    private const string Printers = "1.3.6.1.2.1.43";
    private const string PortMonitor = "1.3.6.1.4.1.2699.1.2.1";

    private readonly List<(SnmpName Type, SnmpBinding Instance)> objects = [];

    /// <summary>Call it under the printer's lock.</summary>
    /// <param name="printer">What it describes.</param>
    /// <param name="running">How long the agent has run.</param>
    /// <param name="rawPort">Where the asker can send jobs, if anywhere.</param>
    public PrinterMib(Printer printer, TimeSpan running, IPEndPoint? rawPort)
    {
        var profile = printer.Profile;
        var names = profile.Language.Discovery?.NamesOf(profile) ?? new("Generic", profile.Name, profile.Language.Name);
        State = Presence.StateOf(printer);
        AddSystem(printer.Name, names, running);
        AddDevice(names, printer.Sessions.Any(session => session.HasOpenJob));
        AddPaper(printer);
        var deviceId = $"MFG:{names.Maker};CMD:{names.CommandSet};MDL:{names.Model};CLS:PRINTER;";
        Add($"{PortMonitor}.2.1.1.3", "1", Text(deviceId)); // ppmPrinterIEEE1284DeviceId
        if (rawPort is not null)
            Add($"{PortMonitor}.3.1.1.4", "1.1", Text($"socket://{rawPort}")); // ppmPortServiceNameOrURI
        objects.Sort((a, b) => SnmpName.Order.Compare(a.Instance.Name, b.Instance.Name));
    }

    private enum DeviceStatus
    {
        Running = 2,
        Warning = 3,
        Down = 5,
    }

    private enum PrinterStatus
    {
        Other = 1,
        Idle = 3,
        Printing = 4,
    }

    [Flags]
    private enum Errors
    {
        None = 0,
        ServiceRequested = 0x01,
        Offline = 0x02,
        Jammed = 0x04,
        DoorOpen = 0x08,
        NoPaper = 0x40,
        LowPaper = 0x80,
    }

    private enum SupplyLevel
    {
        SomeRemains = -3,
        Unknown = -2,
        Empty = 0,
    }

    public DeviceState State { get; }

    public SnmpBinding? Find(SnmpName name) => Instances.FirstOrDefault(instance => SnmpName.Order.Compare(instance.Name, name) == 0);

    public SnmpBinding? After(SnmpName name) => Instances.FirstOrDefault(instance => SnmpName.Order.Compare(instance.Name, name) > 0);

    public bool HasTypeOf(SnmpName name) => objects.Exists(entry => name.StartsWith(entry.Type));

    private IEnumerable<SnmpBinding> Instances => objects.Select(entry => entry.Instance);

    private static Errors ErrorsOf(DeviceState state)
    {
        static Errors If(bool holds, Errors error) => holds ? error : Errors.None;
        return If(state.Paper == PaperState.NearEnd, Errors.LowPaper)
            | If(state.Paper == PaperState.Out, Errors.NoPaper)
            | If(state.CoverOpen, Errors.DoorOpen)
            | If(state.Error == ErrorState.Cutter, Errors.Jammed)
            | If(state.Error == ErrorState.Unrecoverable, Errors.ServiceRequested)
            | If(state.Offline, Errors.Offline);
    }

    private void AddSystem(string printer, ModelNames names, TimeSpan running)
    {
        const int EndToEndAndApplication = 72;
        Add($"{SystemGroup}.1", "0", Text($"{names.Maker} {names.Model} (VirtualPrinter)")); // sysDescr
        Add($"{SystemGroup}.2", "0", Name("0.0")); // sysObjectID: none is registered
        Add($"{SystemGroup}.3", "0", Time(running)); // sysUpTime
        Add($"{SystemGroup}.4", "0", Text("")); // sysContact
        Add($"{SystemGroup}.5", "0", Text(printer)); // sysName
        Add($"{SystemGroup}.6", "0", Text("")); // sysLocation
        Add($"{SystemGroup}.7", "0", Number(EndToEndAndApplication)); // sysServices
    }

    private void AddDevice(ModelNames names, bool isPrinting)
    {
        var device = State switch
        {
            { Offline: true } => DeviceStatus.Down,
            { Paper: PaperState.NearEnd } => DeviceStatus.Warning,
            _ => DeviceStatus.Running,
        };
        var activity = isPrinting ? PrinterStatus.Printing : PrinterStatus.Idle;
        Add($"{Devices}.2.1.1", "1", Number(1)); // hrDeviceIndex
        Add($"{Devices}.2.1.2", "1", Name($"{Devices}.1.5")); // hrDeviceType: hrDevicePrinter
        Add($"{Devices}.2.1.3", "1", Text($"{names.Maker} {names.Model}")); // hrDeviceDescr
        Add($"{Devices}.2.1.5", "1", Number((int)device)); // hrDeviceStatus
        Add($"{Devices}.5.1.1", "1", Number((int)(State.Offline ? PrinterStatus.Other : activity))); // hrPrinterStatus
        Add($"{Devices}.5.1.2", "1", Octets((byte)ErrorsOf(State))); // hrPrinterDetectedErrorState
    }

    private void AddPaper(Printer printer)
    {
        const int Utf8 = 106;
        const int Sheets = 8;
        const int Consumed = 3;
        const int OtherSupply = 1;

        // A real printer's silence does not show that it has paper.
        var unlessOut = printer.Forwarder is null ? SupplyLevel.SomeRemains : SupplyLevel.Unknown;
        var level = State.Paper == PaperState.Out ? SupplyLevel.Empty : unlessOut;

        // CUPS reads no status from a printer that lacks the first.
        Add($"{Printers}.5.1.1.2", "1", Number(1)); // prtGeneralCurrentLocalization
        Add($"{Printers}.7.1.1.4", "1.1", Number(Utf8)); // prtLocalizationCharacterSet
        Add($"{Printers}.10.2.1.3", "1.1", Number(Sheets)); // prtMarkerCounterUnit
        Add($"{Printers}.10.2.1.4", "1.1", Counter(printer.Device.Cuts)); // prtMarkerLifeCount
        Add($"{Printers}.11.1.1.4", "1.1", Number(Consumed)); // prtMarkerSuppliesClass
        Add($"{Printers}.11.1.1.5", "1.1", Number(OtherSupply)); // prtMarkerSuppliesType
        Add($"{Printers}.11.1.1.6", "1.1", Text("Paper roll")); // prtMarkerSuppliesDescription
        Add($"{Printers}.11.1.1.8", "1.1", Number((int)SupplyLevel.Unknown)); // prtMarkerSuppliesMaxCapacity
        Add($"{Printers}.11.1.1.9", "1.1", Number((int)level)); // prtMarkerSuppliesLevel
    }

    private void Add(string type, string index, byte[] value) => objects.Add((new(type), new(new($"{type}.{index}"), value)));
}
