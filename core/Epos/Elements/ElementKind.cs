namespace VirtualPrinter.Epos;

/// <summary>Carries out one element.</summary>
internal delegate void Handler(EposInterpreter printer, Element element);

/// <summary>One row of the element table.</summary>
internal sealed record ElementKind(string Name, Effect Effect, string Summary, Handler? Run = null) : CommandKind(Name, Effect)
{
    /// <summary>Whether a forced document carries it out, though the printer is offline.</summary>
    public bool RunsOffline { get; init; }

    public override bool IsRealTime => false;

    public override bool HoldsText => true;

    public override bool HoldsNoData => false;

    public override bool OpensDrawer => Name == "pulse";
}
