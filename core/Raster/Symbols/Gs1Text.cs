using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>
/// GS1 data as Epson's commands spell it: brackets and spaces show only in the caption, * stands for a check digit,
/// {1 is FNC1, and { takes any of those literally.
/// </summary>
internal sealed record Gs1Text(string Data, string Caption)
{
    public const char Fnc1 = '\u0100';

    public static Gs1Text? Parse(string text)
    {
        var data = new StringBuilder();
        var caption = new StringBuilder();
        var fieldStart = 0;
        void AddToBoth(char character)
        {
            data.Append(character);
            caption.Append(character);
        }

        for (var at = 0; at < text.Length; at++)
        {
            var character = text[at];
            if (!char.IsAscii(character))
                return null;
            switch (character)
            {
                case '{':
                    at++;
                    if (at == text.Length || !"1(){*".Contains(text[at]))
                        return null;
                    if (text[at] == '1')
                        data.Append(Fnc1);
                    else
                        AddToBoth(text[at]);
                    break;
                case '*':
                    var field = data.ToString(fieldStart, data.Length - fieldStart);
                    if (!field.All(char.IsAsciiDigit))
                        return null;
                    AddToBoth(Encoded.CheckDigit(field));
                    break;
                case '(' or ')' or ' ':
                    caption.Append(character);
                    if (character == ')' || fieldStart == 0)
                        fieldStart = data.Length;
                    break;
                default:
                    AddToBoth(character);
                    break;
            }
        }

        return data.ToString().Trim(Fnc1) is { Length: > 0 } all ? new(all, caption.ToString()) : null;
    }
}
