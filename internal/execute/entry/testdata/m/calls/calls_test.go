package calls

func InTest() {}
