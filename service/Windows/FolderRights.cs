using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace VirtualPrinter.Service;

/// <summary>
/// Keeps the data folder for the service and administrators. Any user may make a folder under ProgramData before the installer
/// does, and an owner can always give itself rights again, so the owner is replaced too, on everything inside.
/// </summary>
internal static class FolderRights
{
    [SupportedOSPlatform("windows")]
    private static SecurityIdentifier Administrators => new(WellKnownSidType.BuiltinAdministratorsSid, null);

    [SupportedOSPlatform("windows")]
    private static SecurityIdentifier[] Admitted =>
        [Administrators, new(WellKnownSidType.LocalSystemSid, null), new(WellKnownSidType.LocalServiceSid, null)];

    [SupportedOSPlatform("windows")]
    public static void TakeOver(string folder, string configFile)
    {
        // Someone else's config could send the receipts anywhere. It is judged before any owner is replaced.
        var root = new DirectoryInfo(folder);
        var config = new FileInfo(configFile);
        var before = root.GetAccessControl();
        var wasOpen = !before.AreAccessRulesProtected || !HasTrustedOwner(before);
        if (wasOpen && config.Exists && !HasTrustedOwner(config.GetAccessControl()))
            throw new InputException($"{configFile} was put there by another user. Delete it, or make Administrators its owner.");
        Walk(root, Restrict);
    }

    /// <summary>Visits a folder before it is listed, so that nothing can be added unseen once the visit has locked it.</summary>
    public static void Walk(FileSystemInfo entry, Action<FileSystemInfo> visit)
    {
        if (entry.LinkTarget is not null)
            throw new InputException($"{entry.FullName} is a link, so its rights cannot be set safely. Remove it.");
        visit(entry);
        foreach (var child in (entry as DirectoryInfo)?.GetFileSystemInfos() ?? [])
            Walk(child, visit);
    }

    [SupportedOSPlatform("windows")]
    private static bool HasTrustedOwner(FileSystemSecurity rights)
    {
        using var self = WindowsIdentity.GetCurrent();
        return rights.GetOwner(typeof(SecurityIdentifier)) is SecurityIdentifier owner && (Admitted.Contains(owner) || owner == self.User);
    }

    [SupportedOSPlatform("windows")]
    private static void Restrict(FileSystemInfo entry)
    {
        if (entry is DirectoryInfo folder)
            folder.SetAccessControl(Rights<DirectorySecurity>(InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit));
        else
            ((FileInfo)entry).SetAccessControl(Rights<FileSecurity>(InheritanceFlags.None));
    }

    [SupportedOSPlatform("windows")]
    private static T Rights<T>(InheritanceFlags inheritance)
        where T : FileSystemSecurity, new()
    {
        var rights = new T();
        rights.SetOwner(Administrators);
        rights.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        foreach (var who in Admitted)
            rights.AddAccessRule(new(who, FileSystemRights.FullControl, inheritance, PropagationFlags.None, AccessControlType.Allow));
        return rights;
    }
}
