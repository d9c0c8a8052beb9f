package uppertester

// SignIn is asked for whenever the device has been sent the login form.
const SignIn Action = "sign_in"

// SignInParams are the user's credentials.
type SignInParams struct {
	Username string `json:"username,omitempty"`
	Password string `json:"password,omitempty"`
}

var signInTopic = topic{actions: []actionEntry{
	{SignIn, "fills in the login form, unless the device does so itself", "`username`, `password`", func(p Params) string {
		return "Sign in as " + p.Username + ", with the password in px_MCX_User_A_password."
	}},
}}
