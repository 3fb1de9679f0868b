using System.Runtime.CompilerServices;

// Programs that were compiled against version 1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(Diagnostic))]
[assembly: TypeForwardedTo(typeof(InputException))]
