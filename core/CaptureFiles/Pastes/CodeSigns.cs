using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>What gives away that text is code, and in which language.</summary>
internal static partial class CodeSigns
{
    /// <summary>ESC, GS or DLE as only a program would write it.</summary>
    [GeneratedRegex(
        @"\\(?:x\{?1[bd0]|u\{?(?:00)?1[bd0]|0{0,2}3[35]|e[@!]|e[a-z](?![a-z]{2}))|(?:0x|&H)0?1[bd]\b|#(?:2[79]|\$1[bd]) ?[#'+]"
            + @"|(?:ch(?:a?r[w$]?)|code|write)(?:\(|\) ?|\])2[79]\b",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex SpelledCommand();

    [GeneratedRegex(
        """["']\\x[0-9a-fA-F]|0x[0-9a-fA-F]{1,2},|"""
            + """[\[{(](?>\s*)[-$]?[0-9]\w{0,9}(?>\s*),|\(byte\)|\bpack\(|\{"0":|^(?>\s*)(?:b["']|&H|\$1B|1Bh)|\bESC ?[+,&.]"""
    )]
    public static partial Regex Literals();

    /// <summary>What no receipt says, so that the bytes need not hold a command.</summary>
    [GeneratedRegex(
        """\[\] ?[={]|\[\]byte|byteArrayOf|Uint8Array|\bbytes\(|^(?>\s*)(?:bytearray\()?b["']"""
            + """|0x[0-9a-fA-F]{2}, ?0x|&H[0-9A-F]{1,2},|\\x[0-9a-fA-F]{2}\\x"""
    )]
    public static partial Regex Declaration();

    [GeneratedRegex(@"\bchar\b|\bstring \w|\.GetBytes\(|\.Write\(")]
    public static partial Regex CFamily();

    [GeneratedRegex(@"\\x[0-9a-fA-F]{3}")]
    public static partial Regex LongHex();

    [GeneratedRegex(@"(?<!\\)(?:[$#]\{|\$[a-z_]{2}|\\\()")]
    public static partial Regex Placeholder();

    /// <summary>A list that is plainly of bytes, however short it is.</summary>
    [GeneratedRegex(
        @"(?:\b(?:bytes|bytearray|Uint8Array(?:\.from)?|Buffer\.from)\(\[|\b(?:byteArrayOf|Uint8Array\.of)\(|\[\]byte\{"
            + @"|\b(?:byte|char|uint8_t) ?\w{0,40}\[\] ?\w{0,40} ?=? ?[\[{])(?>\s*)[-(0-9]"
            + @"|^(?>\s*)[\[{](?>\s*)0x[0-9a-fA-F]{1,2}(?>\s*)[\]}](?>\s*)$"
    )]
    public static partial Regex ByteList();

    /// <summary>Languages in which a backslash within single quotes is no escape.</summary>
    [GeneratedRegex(@"\$\w{1,40}(?: ?\.?= ?|->|,)|[""')] \. [""'c$]")]
    public static partial Regex PhpOrPerl();

    [GeneratedRegex("`[0abefnrt]")]
    public static partial Regex PowerShellEscape();

    [GeneratedRegex("^(?:hex|base64)$|from_?(?:hex|base64)", RegexOptions.IgnoreCase)]
    public static partial Regex Decoding();
}
