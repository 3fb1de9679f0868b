using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>Takes case, accents and width off characters, by tables of its own so that every machine agrees.</summary>
internal static class Folding
{
    // Each group is a plain letter and then its accented forms.
    private const string Accented = """
        aàáâãäåāăąǎǟǡǻȁȃȧḁạảấầẩẫậắằẳẵặ bḃḅḇ cçćĉċčḉ dďḋḍḏḑḓđð eèéêëēĕėęěȅȇȩḕḗḙḛḝẹẻẽếềểễệ fḟ gĝğġģǧǵḡ
        hĥȟḣḥḧḩḫẖħ iìíîïĩīĭįǐȉȋḭḯỉịıİ jĵǰ kķǩḱḳḵ lĺļľḷḹḻḽł mḿṁṃ nñńņňǹṅṇṉṋ
        oòóôõöōŏőơǒǫǭȍȏȫȭȯȱṍṏṑṓọỏốồổỗộớờởỡợøǿ pṕṗ rŕŗřȑȓṙṛṝṟ sśŝşšșṡṣṥṧṩ tţťțṫṭṯṱẗ
        uùúûüũūŭůűųưǔǖǘǚǜȕȗṳṵṷṹṻụủứừửữự vṽṿ wŵẁẃẅẇẉẘ xẋẍ yýÿŷȳẏẙỳỵỷỹ zźżžẑẓẕ αά εέ ηή ιΐίϊ οό σς
        υΰϋύ ωώ еѐё
        """;

    // The same for Hebrew and Arabic: the presentation forms from FB1D to FBFF, and the spellings of alef, kaf and yeh that
    // code pages put for one another. They are escaped because editors reorder these letters.
    private const string Shaped =
        "\u05D0\uFB21\uFB2E\uFB2F\uFB30 \u05D1\uFB31\uFB4C \u05D2\uFB32 \u05D3\uFB22\uFB33 \u05D4\uFB23\uFB34 \u05D5\uFB35\uFB4B "
        + "\u05D6\uFB36 \u05D8\uFB38 \u05D9\uFB1D\uFB39 \u05DA\uFB3A \u05DB\uFB24\uFB3B\uFB4D \u05DC\uFB25\uFB3C \u05DD\uFB26 "
        + "\u05DE\uFB3E \u05E0\uFB40 \u05E1\uFB41 \u05E2\uFB20 \u05E3\uFB43 \u05E4\uFB44\uFB4E \u05E6\uFB46 \u05E7\uFB47 "
        + "\u05E8\uFB27\uFB48 \u05E9\uFB2A\uFB2B\uFB2C\uFB2D\uFB49 \u05EA\uFB28\uFB4A \u05F2\uFB1F "
        + "\u0627\u0622\u0623\u0625\u0671\uFB50\uFB51 \u0643\u06A9\uFB8E\uFB8F\uFB90\uFB91 "
        + "\u064A\u0649\u06CC\uFBE8\uFBE9\uFBFC\uFBFD\uFBFE\uFBFF \u0679\uFB66\uFB67\uFB68\uFB69 \u067A\uFB5E\uFB5F\uFB60\uFB61 "
        + "\u067B\uFB52\uFB53\uFB54\uFB55 \u067E\uFB56\uFB57\uFB58\uFB59 \u067F\uFB62\uFB63\uFB64\uFB65 "
        + "\u0680\uFB5A\uFB5B\uFB5C\uFB5D \u0683\uFB76\uFB77\uFB78\uFB79 \u0684\uFB72\uFB73\uFB74\uFB75 "
        + "\u0686\uFB7A\uFB7B\uFB7C\uFB7D \u0687\uFB7E\uFB7F\uFB80\uFB81 \u0688\uFB88\uFB89 \u068C\uFB84\uFB85 \u068D\uFB82\uFB83 "
        + "\u068E\uFB86\uFB87 \u0691\uFB8C\uFB8D \u0698\uFB8A\uFB8B \u06A4\uFB6A\uFB6B\uFB6C\uFB6D \u06A6\uFB6E\uFB6F\uFB70\uFB71 "
        + "\u06AD\uFBD3\uFBD4\uFBD5\uFBD6 \u06AF\uFB92\uFB93\uFB94\uFB95 \u06B1\uFB9A\uFB9B\uFB9C\uFB9D "
        + "\u06B3\uFB96\uFB97\uFB98\uFB99 \u06BA\uFB9E\uFB9F \u06BB\uFBA0\uFBA1\uFBA2\uFBA3 \u06BE\uFBAA\uFBAB\uFBAC\uFBAD "
        + "\u06C0\uFBA4\uFBA5 \u06C1\uFBA6\uFBA7\uFBA8\uFBA9 \u06C5\uFBE0\uFBE1 \u06C6\uFBD9\uFBDA \u06C7\uFBD7\uFBD8 "
        + "\u06C8\uFBDB\uFBDC \u06C9\uFBE2\uFBE3 \u06CB\uFBDE\uFBDF \u06D0\uFBE4\uFBE5\uFBE6\uFBE7 \u06D2\uFBAE\uFBAF "
        + "\u06D3\uFBB0\uFBB1 ";

    // What FF66 on and FE80 on stand for.
    private const string FullWidthKana =
        "ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン";
    private const string PlainArabic =
        "ءآآأأؤؤإإئئئئااببببةةتتتتثثثثججججححححخخخخددذذررززسسسسششششصصصصضضضضططططظظظظععععغغغغففففققققككككللللممممننننههههووىىيييي";

    private static readonly Dictionary<char, char> Plain = (Shaped + Accented)
        .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(group => group.Skip(1).Select(form => KeyValuePair.Create(form, group[0])))
        .ToDictionary();

    /// <summary>Combining accents, Hebrew and Arabic vowel marks, and the Arabic stretching stroke.</summary>
    public static bool IsAccent(char c) =>
        c is (>= '\u0300' and <= '\u036F')
            or (>= '\u05B0' and <= '\u05BD') or '\u05BF' or '\u05C1' or '\u05C2' or '\u05C7'
            or (>= '\u064B' and <= '\u0652') or '\u0670' or (>= '\uFE70' and <= '\uFE7F') or '\u0640';

    public static void Append(StringBuilder words, char letter)
    {
        var c = char.ToLowerInvariant(letter);
        _ = c switch
        {
            < '\u0080' => words.Append(c),
            'ß' => words.Append("ss"),
            'æ' => words.Append("ae"),
            'œ' => words.Append("oe"),
            >= '\uFF41' and <= '\uFF5A' => words.Append((char)(c - 0xFEE0)),
            >= '\uFE80' and <= '\uFEF4' => words.Append(PlainOf(PlainArabic[c - 0xFE80])),
            >= '\uFEF5' and <= '\uFEFC' => words.Append('ل').Append('ا'),
            '\uFDF2' => words.Append("الله"),
            _ => IsAccent(c) ? words : words.Append(PlainOf(c)),
        };
    }

    /// <summary>Appends one CJK or Thai character, and returns where the next begins.</summary>
    public static int AppendSingle(StringBuilder words, string text, int at)
    {
        var c = text[at++];
        if (c >= '\uFF66')
        {
            // Half-width kana write their voicing marks as characters of their own.
            c = FullWidthKana[c - 0xFF66];
            if (at < text.Length && text[at] is '\uFF9E' or '\uFF9F')
                c = c == 'ウ' ? (text[at++] == '\uFF9E' ? 'ヴ' : c) : (char)(c + text[at++] - 0xFF9D);
        }

        words.Append(c);
        return at;
    }

    private static char PlainOf(char c) => Plain.GetValueOrDefault(c, c);
}
