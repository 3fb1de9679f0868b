namespace VirtualPrinter.Archive;

/// <summary>What a keyword says about its line. The keyword files use these names.</summary>
[Flags]
internal enum LineRole : long
{
    None = 0,

    // The labels of amounts.
    Total = 1L << 0,
    Due = 1L << 1,
    Subtotal = 1L << 2,

    /// <summary>A word such as "amount", which labels the total only where nothing better does.</summary>
    Amount = 1L << 3,
    Tender = 1L << 4,
    Change = 1L << 5,
    Rounding = 1L << 6,
    Tax = 1L << 7,
    TaxTable = 1L << 8,
    Including = 1L << 9,
    Excluding = 1L << 10,
    Count = 1L << 11,

    /// <summary>Savings, points, tips and others whose totals are not the receipt's.</summary>
    Aside = 1L << 12,

    /// <summary>Paid with the sale, but no part of it.</summary>
    Tip = 1L << 13,
    Currency = 1L << 14,
    ThreeDecimals = 1L << 15,

    // Headings.
    Refund = 1L << 16,

    /// <summary>Cancels a line or the whole sale, depending on where it stands.</summary>
    Void = 1L << 17,
    VoidAll = 1L << 18,
    Copy = 1L << 19,
    CustomerCopy = 1L << 20,
    Report = 1L << 21,
    Kitchen = 1L << 22,
    Order = 1L << 23,
    ProForma = 1L << 24,
    NoSale = 1L << 25,
    CardSlip = 1L << 26,

    /// <summary>Marks a line as terms and conditions.</summary>
    Policy = 1L << 27,

    /// <summary>Harmless in a heading or label.</summary>
    Filler = 1L << 28,

    // The labels of numbers.
    Receipt = 1L << 29,
    Transaction = 1L << 30,
    NumberSign = 1L << 31,

    /// <summary>The number or date after it is another document's, or a deadline.</summary>
    Elsewhere = 1L << 32,

    // Dates.
    Date = 1L << 33,
    Month = 1L << 34,
    DayFirst = 1L << 35,
    MonthFirst = 1L << 36,
    YearFirst = 1L << 37,

    // More about headings.

    /// <summary>So common a word that it is a heading only alone, and framed or on the first line.</summary>
    Banner = 1L << 38,

    /// <summary>Labels a count or a sum of many receipts.</summary>
    Tally = 1L << 39,

    /// <summary>A name follows, as in "voided by Anna".</summary>
    By = 1L << 40,

    /// <summary>Enough alone to mark a card slip.</summary>
    Declined = 1L << 41,

    /// <summary>A heading that is also the name of goods, such as a return ticket.</summary>
    Goods = 1L << 42,

    // More labels.

    /// <summary>A deposit or voucher, which a till may take off the bill though it pays for the sale.</summary>
    Prepaid = 1L << 43,

    /// <summary>What is left to pay.</summary>
    Balance = 1L << 44,

    /// <summary>Labels the receipt's number or an amount.</summary>
    Sale = 1L << 45,

    /// <summary>Labels the till's number, which the receipt's may follow.</summary>
    Till = 1L << 46,
}
