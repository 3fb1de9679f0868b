namespace VirtualPrinter.Tests;

public sealed class CardTests
{
    [Theory]
    [InlineData("VISA 4111 1111 1111 1111 12/27", "VISA **** **** **** 1111 12/27")]
    [InlineData("2026 5500-0000-0000-0004", "2026 ****-****-****-0004")]
    [InlineData("PAN:378282246310005;", "PAN:***********0005;")]
    [InlineData("4111 1111 1111 1112", null)]
    [InlineData("4006381333931 and 4000000000006", null)]
    [InlineData("201510211832171490001", null)]
    public void Likely_card_numbers_are_found(string text, string? masked) => Assert.Equal(masked ?? text, CardNumbers.Mask(text));
}
