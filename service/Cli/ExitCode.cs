namespace VirtualPrinter.Service;

internal static class ExitCode
{
    public const int Ok = 0;

    /// <summary>The command ran and found a fault: verify, doctor, a replay.</summary>
    public const int Found = 1;
    public const int BadInput = 2;
    public const int Archive = 3;
    public const int Port = 4;
}
